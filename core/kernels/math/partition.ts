/**
 * Orders `ids` from `start` to before `end` just enough that none before `middle` has a greater key than any from
 * there on. It takes linear time on average: quickselect (Hoare, 1961).
 */
export function partition(
  ids: Int32Array,
  start: number,
  middle: number,
  end: number,
  keyOf: (id: number) => number,
): void {
  for (let low = start, high = end - 1; low < high; ) {
    const pivot = keyOf(ids[(low + high) >>> 1]);
    let left = low;
    let right = high;
    while (left <= right) {
      while (keyOf(ids[left]) < pivot) left++;
      while (keyOf(ids[right]) > pivot) right--;
      if (left > right) break;
      const id = ids[left];
      ids[left++] = ids[right];
      ids[right--] = id;
    }
    if (middle <= right) high = right;
    else if (middle >= left) low = left;
    else return;
  }
}
