/**
 * Formulas as SVG text, which a saved picture keeps. They are in a small part of TeX: `_{}` and `^{}`
 * make subscripts and superscripts, letters are italic, and text in square brackets is upright.
 */

import type { JSX, SVGAttributes } from "preact";

const UPRIGHT = "KaTeX_Main, KaTeX_Size1, 'Times New Roman', serif";
const ITALIC = `KaTeX_Math, ${UPRIGHT}`;
/** The size of a subscript or superscript, and how far each is shifted down, in em. */
const SCRIPT_SIZE = 0.72;
const SHIFTS = { base: 0, sub: 0.2, sup: -0.4 };

const SCRIPT = /([_^]\{[^}]*\})/;
/** Upright words, italic letters, or anything else. */
const RUN = /\[([^\]]*)\]|([A-Za-zα-ω]+)|([^A-Za-zα-ω[]+)/g;
/** A power of ten as `ui/format.ts` writes it, which KaTeX's fonts have no figures for. */
const POWER = /[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+/g;

interface Run {
  text: string;
  isItalic: boolean;
  level: keyof typeof SHIFTS;
}

function raised(power: string): string {
  return `^{${[...power].map((sign) => "−0123456789"["⁻⁰¹²³⁴⁵⁶⁷⁸⁹".indexOf(sign)]).join("")}}`;
}

function runsOf(formula: string): Run[] {
  return formula
    .replace(POWER, raised)
    .replaceAll("*", "^{∗}")
    .split(SCRIPT)
    .flatMap((piece, k) => {
      const isScript = k % 2 === 1;
      const script = piece.startsWith("_") ? "sub" : "sup";
      return [...(isScript ? piece.slice(2, -1) : piece).matchAll(RUN)].map(
        ([all, words, letters]): Run => ({
          text: words ?? all,
          isItalic: letters !== undefined,
          level: isScript ? script : "base",
        }),
      );
    });
}

/** The typical widths of characters in Computer Modern, in em. Any other is taken as 0.5. */
const WIDTHS: [RegExp, number][] = [
  [/[ .,·il]/, 0.28],
  [/[()tfrj]/, 0.39],
  [/[+−=×½⅓⅔¼¾⅙⅚⅛⅜ΣΔ∇∮mw–]/, 0.8],
  [/[A-Z]/, 0.76],
];

function runWidth({ text, level }: Run): number {
  const widths = [...text].map((sign) => WIDTHS.find(([kind]) => kind.test(sign))?.[1] ?? 0.5);
  return widths.reduce((sum, width) => sum + width, 0) * (level === "base" ? 1 : SCRIPT_SIZE);
}

/** For each run, how far it moves back in em, so that a superscript stands over the subscript before it. */
function backspaces(runs: Run[]): number[] {
  let script = 0;
  return runs.map((run, k) => {
    const before = runs[k - 1]?.level ?? "base";
    const isStacked = run.level !== "base" && before !== "base" && before !== run.level;
    const back = isStacked ? script : 0;
    script = (run.level === before ? script : 0) + runWidth(run);
    return back;
  });
}

/** About how wide a formula is set, in em. */
export function widthOf(formula: string): number {
  const runs = runsOf(formula);
  const backs = backspaces(runs);
  return runs.reduce((sum, run, k) => sum + runWidth(run) - (backs[k] ?? 0), 0);
}

interface MathTextProps extends SVGAttributes<SVGTextElement> {
  formula: string;
  /** The size of the type, in pixels. */
  size: number;
}

export function MathText({ formula, size, ...attributes }: MathTextProps): JSX.Element {
  const runs = runsOf(formula);
  const backs = backspaces(runs);
  return (
    <text font-size={size} font-family={UPRIGHT} style={{ whiteSpace: "pre" }} {...attributes}>
      {runs.map(({ text, isItalic, level }, k) => (
        <tspan
          key={k}
          dx={-(backs[k] ?? 0) * size || undefined}
          dy={(SHIFTS[level] - SHIFTS[runs[k - 1]?.level ?? "base"]) * size || undefined}
          font-size={level === "base" ? undefined : SCRIPT_SIZE * size}
          font-family={isItalic ? ITALIC : undefined}
          font-style={isItalic ? "italic" : undefined}
        >
          {text}
        </tspan>
      ))}
    </text>
  );
}
