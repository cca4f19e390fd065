type Values = Float32Array | Float64Array | Int32Array;

/** Row r of `values` becomes row rows[r] of `into`. A list of all rows must be in order. */
export function scatter(into: Values, rows: Int32Array, values: Values): void {
  if (values.length === into.length) {
    into.set(values);
    return;
  }
  const width = values.length / rows.length;
  for (let at = 0, from = 0; at < rows.length; at++)
    for (let to = rows[at] * width, end = to + width; to < end; ) into[to++] = values[from++];
}
