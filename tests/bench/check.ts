/** One measured figure, usually a ratio of two taken in the same run, and its target if it has one. */
export interface Check {
  name: string;
  value: number;
  unit?: string;
  atMost?: number;
  atLeast?: number;
  /** The raw figures behind a ratio. */
  detail?: string;
}

export function passes({ value, atMost = Infinity, atLeast = -Infinity }: Check): boolean {
  return value <= atMost && value >= atLeast;
}
