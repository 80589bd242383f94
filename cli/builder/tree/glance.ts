// What the layout of a text shows without parsing it, which takes a hundred times as long.

const REEXPORTS = /\bexport\s*(type\s*)?[{*]|\bexport\s+default\s+(?!class\b)/;
const COMMONJS = /\bexports\b(?<!^\s*(\/?\*|\/\/).*)/m;
const MEMBER_ASSIGNMENT = /^[\w$]+\.[\w$]+\s*=[^=]/m;
const EXPORTED_VALUE =
  /\bexport\s+(?:const|let|var)\s+[\w$]+\s*(?::[^=]*)?=\s*((?:Object\.\w+\()?\{(?:.*\}(?:\)| as \w+)*;?\s*$|[\s\S]*?^\})|[A-Za-z_$][\w$.]*\s*(?:[;,]|$))/gm;
const IMPORT_CLAUSE = /\bimport\s([^"']*?)\bfrom\s*["']/g;
const DECLARATION =
  /^(?:import|export|const|let|var|function|class|async function|type|interface|declare|enum|abstract)\b|^[\s})\]>|]|^\/\/|^\/?\*(?!.*\*\/\s*\S)|^$/;
/** A second statement on a line, or an assignment to a member inside a declaration. */
const MORE_ON_A_LINE = /;\s*[^\s/}]|\}\s*(?!(?:from|as|satisfies)\b)[\w$!]|\.[\w$]+\s*=[^=>]/;

function words(text: string): string[] {
  return text.match(/[\w$]+/g) ?? [];
}

/** Whether a file may be an index. One that is taken for a plain file by mistake is only kept whole. */
export function mayGather(text: string): boolean {
  if (REEXPORTS.test(text) || MEMBER_ASSIGNMENT.test(text) || COMMONJS.test(text)) return true;
  const imported = new Set(Array.from(text.matchAll(IMPORT_CLAUSE), ([, clause]) => words(clause)).flat());
  const localObjects = Array.from(
    text.matchAll(/^(?:export )?(?:const|let|var) ([\w$]+) = \{/gm),
    ([, name]) => name,
  );
  const isGathered = (name: string) => imported.has(name) || localObjects.includes(name);
  // A member's value, and not a word in a call or a type: `a,` `b: a }` `...a` `a.b,`
  const members = (value: string) =>
    Array.from(
      `,${value},`.matchAll(/(?:[{,:]|\.\.\.)\s*([\w$]+)(?=[\w$.]*\s*(?:[,};]|\bas\b))/g),
      ([, name]) => name,
    );
  const uncommented = (value: string) => value.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "");
  return Array.from(text.matchAll(EXPORTED_VALUE)).some(([, value]) =>
    members(uncommented(value)).some(isGathered),
  );
}

export function loadsByCall(text: string): boolean {
  return /\b(import|require)\s*\(/.test(text);
}

/** Whether a module may do more than declare things. Only a text that is laid out as usual can show that it does not. */
export function mayHaveEffects(text: string): boolean {
  if (!/^export\b/m.test(text) || /\bstatic\s*\{/.test(text)) return true;
  return text
    .split(/\r\n?|\n/)
    .some((line) => !DECLARATION.test(line) || (!/^[\s/]/.test(line) && MORE_ON_A_LINE.test(line)));
}
