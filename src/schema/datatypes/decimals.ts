import { Char } from "../../base/char-codes.js";

/** An exact decimal number. Its digits have no zeros at the outer ends, and zero is not negative. */
export interface Decimal {
  readonly isNegative: boolean;
  readonly whole: string;
  readonly fraction: string;
}

/** `digits` without the zeros at its end. */
export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (end > 0 && digits.charCodeAt(end - 1) === Char.Zero) end--;
  return digits.slice(0, end);
}

function endOfDigits(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) >= Char.Zero && text.charCodeAt(at) <= Char.Nine) at++;
  return at;
}

/** Reads a [decimal](https://www.w3.org/TR/xmlschema-2/#decimal). */
export function parseDecimal(text: string): Decimal | undefined {
  const sign = text[0] === "-" || text[0] === "+" ? 1 : 0;
  const point = endOfDigits(text, sign);
  const hasPoint = point < text.length && text[point] === ".";
  const end = hasPoint ? endOfDigits(text, point + 1) : point;
  if (end < text.length || end - sign === +hasPoint) return undefined;
  let start = sign;
  while (start < point && text.charCodeAt(start) === Char.Zero) start++;
  const whole = text.slice(start, point);
  const fraction = hasPoint ? withoutTrailingZeros(text.slice(point + 1)) : "";
  return { isNegative: text[0] === "-" && (whole !== "" || fraction !== ""), whole, fraction };
}

/** Orders two numbers, or two strings of digits by their first difference. */
export function order<T extends number | bigint | string>(left: T, right: T): number {
  return left < right ? -1 : left > right ? 1 : left === right ? 0 : Number.NaN;
}

/** Orders two decimals. */
export function compareDecimals(left: Decimal, right: Decimal): number {
  if (left.isNegative !== right.isNegative) return left.isNegative ? -1 : 1;
  const size =
    left.whole.length - right.whole.length ||
    order(left.whole, right.whole) ||
    order(left.fraction, right.fraction);
  return left.isNegative ? -size : size;
}
