type JavaType = 'float' | 'double';

/**
 * Formats `value` in exponential notation, with the fewest digits (at least two) that parse back to the same float or
 * double.
 */
function shortestExponential(value: number, type: JavaType): string {
  for (let decimals = 1; ; decimals++) {
    const text = value.toExponential(decimals);
    const readBack = type === 'float' ? Math.fround(Number(text)) : Number(text);
    if (readBack === value) return text;
  }
}

/** Formats a number as Java's `Float.toString` or `Double.toString` does, such as `1.0`, `-0.0` or `1.0E7`. */
export function formatJavaFloat(value: number, type: JavaType): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';

  const text = shortestExponential(value, type);
  const magnitude = Math.abs(value);
  const showsExponent = magnitude < 1e-3 || magnitude >= 1e7;
  if (showsExponent) return text.replace('e', 'E').replace('+', '');

  const plain = String(Number(text));
  return plain.includes('.') ? plain : `${plain}.0`;
}
