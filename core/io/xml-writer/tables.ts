// Of a table in several pieces, VTK's readers give only the last. So the ranks' rows are written as one piece.
import { type DataObject, isComposite, type Table } from "../../data/dataset.ts";
import { isEmpty } from "../../data/empty.ts";
import { appendArrays, appendFieldData } from "../../kernels/meshes/append.ts";
import { gather } from "../../parallel/gather.ts";
import type { Context } from "../../pipeline/context.ts";

const columnsOf = ({ rowData }: Table): string =>
  JSON.stringify(rowData.map(({ name, type, components }) => [name, type, components]));

/** On the first rank the rows of all, and on the others none. Anything but like tables stays as it is. Collective. */
export function withRowsGathered(data: DataObject, context: Context): DataObject {
  const { communicator } = context;
  const own = data.kind === "table" && !isEmpty(data) ? [data] : [];
  const isOther = isComposite(data) || (own.length === 0 && !isEmpty(data));
  const [holders, others] = communicator.allReduce([own.length, Number(isOther)], "sum");
  if (holders < 2 || others > 0) return data;
  const tables = gather(own, context).flat();
  const [kinds] = communicator.allReduce([new Set(tables.map(columnsOf)).size], "max");
  if (kinds > 1) return data;
  const rows = tables.map(({ rowData }) => ({ arrays: rowData, count: rowData[0].tuples }));
  return { kind: "table", rowData: appendArrays(rows, context), fieldData: appendFieldData(tables) };
}
