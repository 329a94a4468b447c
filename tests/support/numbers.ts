/** Every number in some text, as the page writes them. */
export function numbersIn(text: string) {
  const digits = (raised = "⁰") => [...raised].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".indexOf(digit)).join("");
  return [...text.matchAll(/(−?\d[\d,]*(?:\.\d+)?)(?:×10(⁻?)([⁰¹²³⁴-⁹]+))?/g)].map(
    ([, plain, minus, exponent]) =>
      Number(
        `${plain.replace("−", "-").replaceAll(",", "")}e${minus ? "-" : ""}${digits(exponent)}`,
      ),
  );
}
