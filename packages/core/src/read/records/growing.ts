type NumberArray = Uint8Array | Int32Array | Float64Array;

/** A list of numbers that stays outside the JavaScript heap. */
export class Growing<Values extends NumberArray> {
  values: Values;
  length = 0;

  constructor(private readonly kind: new (length: number) => Values) {
    this.values = new kind(4);
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new this.kind(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  finish(): Values {
    return this.values.slice(0, this.length) as Values;
  }
}
