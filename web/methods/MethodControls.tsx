/** The controls of each method. Each is a component, so that a lesson can ask for it by name. */

import type { JSX } from "preact";
import type { Limit } from "../generated/types";
import { description } from "../run/engine";
import { limit } from "../run/stability";
import { isTimed, MOST_EXPLICIT_COURANT, needsGrid, setBasis, setMethod } from "../scene/edits";
import { ALPHA_STOPS, alphaStop, BASES, FLUXES, METHODS, STEPPERS } from "../scene/names";
import { changePane, paneScene } from "../scene/store";
import { measures } from "../scene/units";
import { brief } from "../ui/format";
import { NumberField, roundStops, Select, Slider, Toggle } from "../ui/inputs";

type Control = JSX.Element | false;

export function MethodChoice(): Control {
  const isSolid = description.value?.solid ?? false;
  const options = isSolid
    ? { fvtd: METHODS.fvtd, mimetic: METHODS.mimetic, modes: METHODS.modes }
    : METHODS;
  return (
    <Select
      label="Method"
      value={paneScene.value.method.name}
      options={options}
      onChange={(name) => setMethod(name, isSolid)}
    />
  );
}

export function FluxChoice(): Control {
  const { name, flux } = paneScene.value.method;
  return (
    name === "fvtd" && (
      <Select
        label="Flux"
        value={flux}
        options={FLUXES}
        onChange={(value) => changePane({ "method.flux": value })}
      />
    )
  );
}

export function Reconstruction(): Control {
  const { name, flux, limiter, weights } = paneScene.value.method;
  if (name !== "fvtd" || flux === "godunov" || flux === "centred") return false;
  return flux === "muscl" ? (
    <Toggle
      label="Barth-Jespersen limiter"
      value={limiter !== "none"}
      onChange={(on) => changePane({ "method.limiter": on ? "barth-jespersen" : "none" })}
    />
  ) : (
    <Select
      label="Weights at the nodes"
      value={weights}
      options={{ linear: "Linear", distance: "Distance" }}
      onChange={(value) => changePane({ "method.weights": value })}
    />
  );
}

export function StepperChoice(): Control {
  const { method } = paneScene.value;
  if (method.name === "fvtd")
    return (
      <Select
        label="Time stepper"
        value={method.stepper}
        options={STEPPERS}
        onChange={(value) => changePane({ "method.stepper": value })}
      />
    );
  const stop = alphaStop(method) ?? "Between the stops";
  const options = Object.fromEntries(
    [...new Set([...Object.keys(ALPHA_STOPS), stop])].map((name) => [name, name]),
  );
  const choose = (name: string): void => {
    const [alpha1, alpha2] = ALPHA_STOPS[name as keyof typeof ALPHA_STOPS];
    changePane({ "method.alpha1": alpha1, "method.alpha2": alpha2 });
  };
  return (
    method.name === "mimetic" && (
      <Select label="Time stepper" value={stop} options={options} onChange={choose} />
    )
  );
}

export function Alphas(): Control {
  const { method } = paneScene.value;
  const slider = (key: "alpha1" | "alpha2", label: string): JSX.Element => (
    <Slider
      label={label}
      value={method[key]}
      range={{ min: 0, max: 1, step: 0.05 }}
      shown={`${method[key]}`}
      onChange={(value) => changePane({ [`method.${key}`]: value })}
    />
  );
  return (
    method.name === "mimetic" && (
      <div class="row">
        {slider("alpha1", "Alpha 1")}
        {slider("alpha2", "Alpha 2")}
      </div>
    )
  );
}

export function Diagonal(): Control {
  const { method } = paneScene.value;
  return (
    needsGrid(method) && (
      <Toggle
        label="Drop off-diagonal terms"
        value={method.diagonal}
        onChange={(on) => changePane({ "method.diagonal": on })}
      />
    )
  );
}

export function Beta(): Control {
  const { name, beta } = paneScene.value.method;
  return (
    name === "fetd" && (
      <Slider
        label="Newmark beta"
        value={beta}
        range={{ min: 0, max: 0.5, step: 0.01 }}
        shown={`${beta}`}
        onChange={(value) => changePane({ "method.beta": value })}
      />
    )
  );
}

export function Carrier(): Control {
  const { name, carrier } = paneScene.value.method;
  return (
    name === "fetd" && (
      <NumberField
        label="Carrier (angular frequency)"
        value={carrier}
        min={0}
        onChange={(value) => changePane({ "method.carrier": value })}
      />
    )
  );
}

export function BasisChoice(): Control {
  const { name, basis, count } = paneScene.value.method;
  return (
    name === "modes" && (
      <>
        {!description.value?.solid && (
          <Select label="Basis" value={basis} options={BASES} onChange={setBasis} />
        )}
        <NumberField
          label="Resonances to find"
          value={count}
          whole
          min={1}
          max={100}
          onChange={(value) =>
            changePane({
              "method.count": value,
              "view.resonance": Math.min(paneScene.value.view.resonance, value),
            })
          }
        />
      </>
    )
  );
}

const LONG_STEPS = roundStops(0.1, 400);
const VERDICTS: Record<Limit["verdict"], string> = {
  "up-to": "",
  "always-stable": "always stable",
  "grows-slowly": "grows slowly",
  "never-stable": "never stable",
};

export function Courant(): Control {
  const { method, unit } = paneScene.value;
  const about = description.value;
  if (!isTimed(method) || !about) return false;
  const value = method.dt ? about.courant : method.courant;
  const known = limit.value;
  const edge =
    known?.verdict === "up-to"
      ? known.courant
      : known && known.verdict !== "always-stable"
        ? 1e-9
        : undefined;
  const { time } = measures(unit);
  // Whole steps must land on the end time, which can shorten a long step a good deal.
  const isShortened = Math.abs(about.courant / value - 1) > 0.05;
  return (
    <Slider
      label="Courant number"
      value={value}
      shown={brief(value)}
      limit={edge}
      range={
        method.name === "fvtd" ? { min: 0.05, max: MOST_EXPLICIT_COURANT, step: 0.01 } : LONG_STEPS
      }
      onChange={(courant) => changePane({ "method.courant": courant, "method.dt": null })}
    >
      <span>
        Δt = {brief(about.dt * time.factor, 2)}
        {time.suffix}
        {isShortened && ` (${brief(about.courant, 2)} in effect)`}
      </span>
      {known && (
        <span class={edge !== undefined && about.courant > edge ? "bad" : ""}>
          {known.verdict === "up-to" ? (
            <>
              limit <data value={known.courant}>{known.courant.toFixed(2)}</data>
            </>
          ) : (
            VERDICTS[known.verdict]
          )}
        </span>
      )}
    </Slider>
  );
}
