/** Every two choices from different lists. */
export function pairsOf(lists) {
  return lists.flatMap((list, at) =>
    list.flatMap((a) => lists.slice(at + 1).flatMap((rest) => rest.map((b) => [a, b]))),
  );
}

/** A few rows of one choice from each list, without a clash, that between them hold every pair that does not clash. */
export function coveringRows(lists, clashes) {
  const key = (a, b) => [a, b].sort().join("+");
  const open = new Map(pairsOf(lists).flatMap((pair) => (clashes(...pair) ? [] : [[key(...pair), pair]])));
  function complete(row) {
    const list = lists.find((choices) => !choices.some((choice) => row.includes(choice)));
    if (!list) return row;
    const gain = (choice) => row.filter((other) => open.has(key(choice, other))).length;
    for (const choice of list.toSorted((a, b) => gain(b) - gain(a))) {
      const whole = row.some((other) => clashes(choice, other)) ? undefined : complete([...row, choice]);
      if (whole) return whole;
    }
  }
  const rows = [];
  for (const pair of open.values()) {
    const row = complete(pair);
    if (!row) throw new Error(`No row can hold ${pair.join(" and ")}.`);
    rows.push(row);
    for (const [a, b] of pairsOf(row.map((choice) => [choice]))) open.delete(key(a, b));
  }
  return rows;
}
