/** The plot of a reading against a parameter, with its target and a formula to compare with. */

import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { Chart } from "../charts/Chart";
import { TextFigure } from "../charts/Figure";
import type { Point, Scales, Series } from "../charts/Marks";
import { Picker } from "../charts/Picker";
import { INK } from "../charts/palette";
import { PlacingContext } from "../charts/placing";
import type { Parameter, ReadingName, Sample } from "../generated/types";
import { report } from "../lab/trouble";
import { paneNames } from "../run/panes";
import {
  activeCurve,
  chosenReading,
  crossings,
  formulaCurve,
  isOld,
  isSweepingParameter,
  type ParameterCurve,
  parameterCurves,
  parameterSweepFailure,
  plottedReading,
  samplesOf,
} from "../run/parameterSweep";
import { sweepChoices, sweptParameter } from "../run/sweepChoices";
import { inOwnUnit, parameterNamed, setParameter, valueText } from "../scene/parameters";
import { brief } from "../ui/format";
import { Failure } from "./Failure";
import { ParameterSweepButton, TargetField } from "./ParameterSweepOptions";

const TITLE = "Parameter sweep";
/** A value that is taken from the plot is rounded to this many figures, which is finer than a target is found to. */
const FIGURES = 6;
/** In a sweep by ratio, a reading that spans this factor gets a logarithmic axis too. */
const MIN_LOGARITHMIC_SPAN = 30;

function withUnit(label: string, unit: string | undefined): string {
  return unit ? `${label} (${unit})` : label;
}

function choose(parameter: Parameter, value: number): void {
  if (!parameterNamed(parameter.name)) return;
  setParameter(parameter, Number(inOwnUnit(parameter, value).toPrecision(FIGURES))).catch(report);
}

/**
 * The values of the formula that the axis must reach. Where the formula runs far from the readings it is
 * cut off, so as not to flatten their curve.
 */
function reachOfFormula(least: number, most: number): number[] {
  const all = (formulaCurve.value ?? []).flatMap(({ value }) => value ?? []);
  const margin = 2 * (most - least);
  const near = all.filter((value) => value > least - margin && value < most + margin);
  return near.length > 0 ? near : all;
}

function Plot({ active, reading }: { active: ParameterCurve; reading: ReadingName }): JSX.Element {
  const { parameter, values, isLogarithmic } = active;
  const curves = parameterCurves.value;
  const across = (value: number): number => inOwnUnit(parameter, value);
  const pointsOf = (samples: Sample[]): Point[] =>
    samples.map((sample) => [across(sample.parameter), sample.value]);

  const series = curves.map((curve): Series => {
    const name =
      curves.length > 1 ? (paneNames.value[curve.pane] ?? `Pane ${curve.pane + 1}`) : "Computed";
    const isFaint = isOld(curve);
    return {
      name: isFaint ? `${name} (old)` : name,
      points: pointsOf(samplesOf(curve)),
      style: "joined",
      isFaint,
    };
  });
  const found = series.flatMap(({ points }) => points.flatMap(([, value]) => value ?? []));
  if (formulaCurve.value)
    series.push({
      name: "Formula",
      points: pointsOf(formulaCurve.value),
      style: "dashed",
      colour: INK,
      mayOverflow: true,
    });

  const target = chosenReading.value && sweepChoices.value?.target;
  const solutions = crossings.value?.crossings ?? [];
  const choices = [...active.points.map((point) => point.parameter), ...solutions].toSorted(
    (a, b) => a - b,
  );
  const now = parameterNamed(parameter.name)?.value ?? parameter.value;
  const gaps = choices.map((value) => Math.abs(value - now));
  const decorate = ({ x, y, box, ink, font }: Scales): JSX.Element => {
    const [here, level] = [x(across(now)), y(target ?? Number.NaN)];
    return (
      <>
        {here > box.left - 1 && here < box.right + 1 && (
          <path d={`M${here} ${box.top}V${box.bottom}`} stroke={ink} stroke-opacity="0.55" />
        )}
        {level > box.top - 1 && level < box.bottom + 1 && (
          <g class="target" stroke={ink} fill="none">
            <path d={`M${box.left} ${level}H${box.right}`} stroke-dasharray="2 3" />
            {solutions.map((value) => (
              <circle
                key={value}
                cx={x(across(value))}
                cy={level}
                r={0.4 * font}
                stroke-width={0.12 * font}
              />
            ))}
          </g>
        )}
        <Picker
          label="Set the parameter from the curve"
          box={box}
          count={choices.length}
          current={gaps.indexOf(Math.min(...gaps))}
          currentText={valueText(parameter, now)}
          distances={(at) => choices.map((value) => Math.abs(x(across(value)) - at))}
          choose={(k) => choose(parameter, choices[k] ?? now)}
        />
      </>
    );
  };

  const ends = [Math.min(...values), Math.max(...values)].map(across);
  const [least, most] = [Math.min(...found), Math.max(...found)];
  const isWide = isLogarithmic && least > 0 && most > MIN_LOGARITHMIC_SPAN * least;
  return (
    <Chart
      title={TITLE}
      x={{
        label: withUnit(parameter.name, parameter.unit?.symbol),
        include: ends,
        log: isLogarithmic && ends.every((end) => end > 0),
      }}
      y={{
        label: withUnit(reading.label, reading.unit),
        include: [...reachOfFormula(least, most), ...(target === undefined ? [] : [target])],
        log: isWide,
      }}
      series={series}
      decorate={decorate}
      height={12}
      isNamedByTitle={!isOld(active)}
      hasControls
    />
  );
}

/** How far the sweep has got, and the first thing that went wrong at any point. */
function progressOf(curve: ParameterCurve): string {
  const { points, values, seconds, parameter } = curve;
  const state = isSweepingParameter.value ? "" : "Stopped at ";
  const count =
    seconds === undefined
      ? `${state}${points.length} of ${values.length} points.`
      : `${points.length} points in ${brief(seconds, 2)} s.`;
  if (isOld(curve)) return `${count} The scene has changed since.`;

  const samples = samplesOf(curve);
  const at = ({ parameter: value }: { parameter: number }): string =>
    `${parameter.name} = ${valueText(parameter, value)}`;
  const [failed, ...alsoFailed] = points.filter((_, k) => samples[k]?.value === null);
  const warned = points.find(({ warning }) => warning);
  const others = alsoFailed.length > 0 ? `, and at ${alsoFailed.length} more` : "";
  const remarks = [
    failed &&
      `There is no reading at ${at(failed)}${others}${failed.reason ? `: ${failed.reason.replace(/\.$/, "")}` : ""}.`,
    warned && `At ${at(warned)}: ${warned.warning}`,
  ].filter(Boolean);
  return [
    count,
    ...(remarks.length > 0 ? remarks : [`Click the curve to set ${parameter.name}.`]),
  ].join(" ");
}

function Target({ curve }: { curve: ParameterCurve }): JSX.Element | undefined {
  if (curve.seconds !== undefined && !chosenReading.value)
    return (
      <p class="hint fault" role="alert">
        This sweep has no reading "{sweepChoices.value?.of}", so another is plotted.
      </p>
    );
  if (sweepChoices.value?.target === undefined || curve.seconds === undefined || isOld(curve))
    return undefined;
  if (crossings.failure)
    return <Failure of="The target was not found" trouble={crossings.failure} />;
  const { solution, text } = crossings.value ?? { solution: null, text: "Finding the target…" };
  return (
    <div class="row solution">
      <p role="status" data-solution={solution}>
        {text.replace(/ = /g, "\u00a0=\u00a0").replace(/(\d) (?=\S{1,3}[.,])/g, "$1\u00a0")}
      </p>
      {solution !== null && (
        <button type="button" onClick={() => choose(curve.parameter, solution)}>
          Use it
        </button>
      )}
    </div>
  );
}

export function ParameterSweep(): JSX.Element {
  const { fills, isEnlarged } = useContext(PlacingContext);
  const [active, reading, last] = [
    activeCurve.value,
    plottedReading.value,
    parameterCurves.value.at(-1),
  ];
  const trouble = parameterSweepFailure.value;
  return (
    <div class="stack-holder">
      {active && reading ? (
        <Plot active={active} reading={reading} />
      ) : (
        <TextFigure title={TITLE}>
          <p class="hint">
            A sweep runs the scene at several values of {sweptParameter.value?.name}, and plots a
            reading against it.
          </p>
        </TextFigure>
      )}
      <Failure of="There is no sweep" trouble={trouble} />
      <Failure of="The formula is not drawn" trouble={formulaCurve.failure} />
      {last && (
        <div class="sweep-outcome">
          {active && reading && <Target curve={active} />}
          {!trouble && (
            <p class="hint" data-seconds={last.seconds}>
              {progressOf(last)}
            </p>
          )}
        </div>
      )}
      {fills && (!isEnlarged || !active || isOld(active)) && (
        <div class="row parameter-sweep-options beside-plot">
          {!isEnlarged && <TargetField />}
          <ParameterSweepButton />
        </div>
      )}
    </div>
  );
}
