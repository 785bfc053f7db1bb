// From values to pixels along one axis, and the round values to label on it.

/** The room that a label needs along an axis, in pixels. */
export function labelWidth(text: string): number {
  return 6.2 * text.length + 10;
}

function interpolate(value: number, from: number[], to: number[]): number {
  const passed = from.slice(1, -1).filter((knot) => knot <= value).length;
  const [start = 0, end = 1] = from.slice(passed);
  const [first = 0, last = 1] = to.slice(passed);
  return first + ((value - start) / (end - start)) * (last - first);
}

/** Its knots are evenly spaced over its length. With only two, it is to scale. */
export class Scale {
  private readonly pixels: number[];

  constructor(
    private readonly knots: number[],
    length: number,
  ) {
    this.pixels = knots.map((_, position) => (position * length) / (knots.length - 1));
  }

  get isTrue(): boolean {
    return this.knots.length === 2;
  }

  pixel(value: number): number {
    return interpolate(value, this.knots, this.pixels);
  }

  value(pixel: number): number {
    return interpolate(pixel, this.pixels, this.knots);
  }
}

/** Round values between `low` and `high`: at most `most` steps of 1, 2 or 5 times a power of ten. */
function roundValues(low: number, high: number, most: number): number[] {
  const rough = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const values = Array.from({ length: most + 1 }, (_, count) => Number(((first + count) * step).toPrecision(15)));
  return [...new Set(values)].filter((value) => value <= high);
}

export function tickLabel(value: number): string {
  const [plain, short] = [String(value), value.toExponential()];
  return plain.length > 8 && short.length < plain.length ? short : plain;
}

/** As many round values as there is room for in `length` pixels, where `room` says what a label needs. */
export function ticks(low: number, high: number, length: number, room: (label: string) => number): number[] {
  const choices = [10, 5, 3].map((most) => roundValues(low, high, most));
  const fits = (values: number[]): boolean => values.every((it) => room(tickLabel(it)) * values.length <= length);
  return choices.find(fits) ?? roundValues(low, high, 2);
}
