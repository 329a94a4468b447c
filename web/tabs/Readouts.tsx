/** The few numbers that matter most, large enough for the back row. */

import type { JSX } from "preact";
import type { CoupledPair, Dimension, Method, Unit } from "../generated/types";
import { description, isWiresOrPanels } from "../run/engine";
import { isHidden } from "../run/hiddenReadings";
import { energyRatio, paneReading } from "../run/records";
import { can } from "../scene/methods";
import { elementName } from "../scene/names";
import { activePane, paneScene } from "../scene/store";
import { capacitanceUnit, measures } from "../scene/units";
import { brief, percent, RELATIVE_ROUND_OFF, steady, toUncertainty, whole } from "../ui/format";
import { energyRatioText } from "./energyRatio";
import { MomentReadouts } from "./MomentReadouts";
import { PaneTable } from "./PaneTable";
import { Missing, Readout } from "./Readout";
import { resonanceError, resonanceMeasure, resonanceText } from "./resonance";

function PairReadouts({ pair }: { pair: CoupledPair }): JSX.Element {
  const ohms = (value: number): string => `${toUncertainty(value, value * pair.uncertainty, 4)} Ω`;
  const { odd_impedance: odd, even_impedance: even, differential_impedance: across } = pair;
  return (
    <>
      <Readout name="Differential" value={across} text={ohms(across)} />
      <Readout name="Odd mode" value={odd} text={ohms(odd)} />
      <Readout name="Even mode" value={even} text={ohms(even)} />
    </>
  );
}

export function Reasons(): JSX.Element | null {
  // A potential that is compared with a formula is not there for its capacitance, and nor is a pair.
  const { capacitance, line, coupled_pair, moments } = description.value ?? {};
  const reading =
    paneReading.value?.errors ?? (coupled_pair?.state === "ready" ? null : capacitance);
  const withheld = [reading, line, moments?.antenna].find((one) => one && one.state !== "ready");
  return withheld && withheld.state !== "ready" ? <p class="hint">{withheld.reason}</p> : null;
}

function shareText(relative: number | null | undefined, of: string): string | undefined {
  if (relative == null) return undefined;
  if (relative < RELATIVE_ROUND_OFF) return "to round-off";
  return relative < 10 ? `${percent(relative)} of ${of}` : `${brief(relative, 2)} times`;
}

function energyName(method: Method): string {
  if (can(method, "phasors")) return "Mean energy";
  return can(method, "electrostatics") ? "Stored energy" : "Energy";
}

function capacitanceRemark(
  { value, uncertainty }: { value: number; uncertainty: number },
  unit: Unit | null | undefined,
  dimension: Dimension,
): string {
  if (!unit) return { 1: "× ε₀ an area", 2: "× ε₀ a length", 3: "× ε₀ × unit length" }[dimension];
  const [factor, symbol] = capacitanceUnit(unit, dimension);
  const length = measures(unit).length.suffix.trim();
  const inFarads = `${toUncertainty(factor * value, factor * uncertainty, 4)}\u00a0${symbol}`;
  return `${{ 1: `ε₀/${length}`, 2: "ε₀", 3: `ε₀\u00a0${length}` }[dimension]}, ${inFarads}`;
}

/** The energy stored round conductors in 3D, in joules. The lab gives it over ε₀, as it does a capacitance. */
function joulesRemark(energy: number, unit: Unit): string {
  const [factor, symbol] = capacitanceUnit(unit, 3);
  return `${steady(factor * energy)}\u00a0${symbol.replace("F", "J")}`;
}

export function Readouts(): JSX.Element | null {
  const about = description.value;
  const now = paneReading.value;
  const { unit, view, method } = paneScene.value;
  if (!about || !now) return null;

  // A wave in open space has no finite energy, and the part within the picture's frame means little.
  const energy = about.moments && can(method, "phasors") ? null : now.energy;
  const errors = now.errors?.state === "ready" ? now.errors.value : undefined;
  const estimate = now.estimate?.state === "ready" ? now.estimate.value : undefined;
  const capacitance = about.capacitance?.state === "ready" ? about.capacitance.value : undefined;
  const line = about.line?.state === "ready" ? about.line.value : undefined;
  const pair = about.coupled_pair?.state === "ready" ? about.coupled_pair.value : undefined;
  const resonance = about.spectrum?.resonances[view.resonance - 1];
  const measure = resonanceMeasure(unit, view.squared);
  const other = resonanceMeasure(unit, !view.squared);
  const ofResonance = resonance && resonanceError(resonance, measure);
  const kept = energyRatio(activePane.value);
  const share = ofResonance
    ? shareText(ofResonance.relative, "exact")
    : shareText(errors?.relative, "the field");
  const showsError = !isHidden("error");
  const energyText = (value: number): string => {
    if (capacitance)
      return toUncertainty(value, (value * capacitance.uncertainty) / capacitance.value, 4);
    return steady(value, value >= 0.1 && value < 1e4 && can(method, "time_stepping") ? 4 : 3);
  };
  const energyRemark = (value: number): string | undefined => {
    if (kept !== undefined) return `${energyRatioText(kept)} ${kept < 10 ? "of start" : ""}`;
    return unit && isWiresOrPanels.value ? joulesRemark(value, unit) : undefined;
  };

  return (
    <div class="numbers">
      <dl class="readouts">
        {resonance && !isHidden("resonance") && (
          <Readout
            name={measure.symbol}
            value={measure.of(resonance.wavenumber)}
            text={resonanceText(resonance, measure)}
            remark={unit ? undefined : `${other.symbol} = ${resonanceText(resonance, other)}`}
          />
        )}
        {now.errors && !showsError && <Missing name="Error" remark="hidden for now" />}
        {now.errors && !errors && showsError && (
          <Missing
            name="Error"
            remark={now.errors.state === "waiting" ? "not yet steady" : "none here"}
          />
        )}
        {errors && showsError && (
          <Readout
            name={errors.h1 == null ? "Error" : "L2 error"}
            value={errors.l2}
            text={steady(ofResonance?.size ?? errors.l2, 2)}
            remark={share}
          />
        )}
        {errors?.h1 != null && showsError && (
          <Readout
            name="H1 error"
            value={errors.h1}
            text={steady(errors.h1, 2)}
            remark={
              estimate?.effectivity
                ? `or ${percent(estimate.relative / estimate.effectivity)}`
                : undefined
            }
          />
        )}
        {estimate && showsError && !isHidden("estimate") && (
          <Readout
            name="Estimate"
            value={estimate.relative}
            text={
              estimate.relative < 1e-4 ? steady(estimate.relative, 2) : percent(estimate.relative)
            }
            remark={
              estimate.effectivity ? `${brief(estimate.effectivity, 2)} × the true` : "error in H1"
            }
          />
        )}
        {energy !== null && !isHidden("energy") && (
          <Readout
            name={energyName(method)}
            value={energy}
            text={energyText(energy)}
            remark={energyRemark(energy)}
          />
        )}
        {capacitance && !isHidden("capacitance") && (
          <Readout
            name="Capacitance"
            value={capacitance.value}
            text={toUncertainty(capacitance.value, capacitance.uncertainty, about.adapting ? 7 : 5)}
            remark={capacitanceRemark(capacitance, unit, about.dimension)}
          />
        )}
        {about.capacitance && !capacitance && !errors && !pair && (
          <Missing name="Capacitance" remark="none here" />
        )}
        {line && !isHidden("impedance") && (
          <Readout
            name="Impedance"
            value={line.impedance}
            text={`${toUncertainty(line.impedance, line.impedance * line.uncertainty, 4)} Ω`}
            remark={`ε eff ${toUncertainty(line.effective_epsilon, line.effective_epsilon * line.uncertainty, 4)}`}
          />
        )}
        {pair && !line && !isHidden("impedance") && <PairReadouts pair={pair} />}
        {about.moments && <MomentReadouts of={about.moments} />}
        {!isHidden("cells") && (
          <Readout
            name={`${elementName(about.moments?.elements)}s`}
            value={about.mesh.cells}
            text={whole(about.mesh.cells)}
            remark={about.moments ? undefined : `${whole(about.mesh.nodes)} nodes`}
          />
        )}
        {!isHidden("unknowns") && (
          <Readout
            name="Unknowns"
            value={about.unknowns}
            text={whole(about.unknowns)}
            isForLessons={!view.unknowns && !about.adapting}
          />
        )}
        {now.div_b !== null && !isHidden("div-b") && (
          <Readout name="div B" value={now.div_b} text={steady(now.div_b, 2)} remark="at most" />
        )}
      </dl>
      <PaneTable />
    </div>
  );
}
