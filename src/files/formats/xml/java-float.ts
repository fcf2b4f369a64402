/** The fewest digits, and at least two, that tell the value from its neighbours. */
function shortest(value: number, isSingle: boolean): string {
  for (let decimals = 1; ; decimals++) {
    const text = value.toExponential(decimals);
    if ((isSingle ? Math.fround(Number(text)) : Number(text)) === value) return text;
  }
}

/** Java's `Float.toString` or `Double.toString`: `1.0`, `-0.0`, `1.0E7`. */
export function formatJavaFloat(value: number, isSingle: boolean): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const text = shortest(value, isSingle);
  const magnitude = Math.abs(value);
  if (magnitude < 1e-3 || magnitude >= 1e7) return text.replace(/e\+?/, 'E');
  const plain = String(Number(text));
  return plain.includes('.') ? plain : `${plain}.0`;
}
