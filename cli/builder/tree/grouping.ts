/** Appends to the list that a map holds for a key. */
export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** What a map holds for a key, made on first use. */
export function remembered<Key, Item>(cache: Map<Key, Item>, key: Key, make: () => Item): Item {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as Item;
}
