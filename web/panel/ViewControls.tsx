/** How the field is shown. */

import type { JSX } from "preact";
import { description, hasTime, is1d, isWiresOrPanels, loaded, speed } from "../run/engine";
import { quantity, range, scaleOf } from "../run/scale";
import { can } from "../scene/methods";
import { QUANTITIES } from "../scene/names";
import { activePane, change, scene } from "../scene/store";
import { measures } from "../scene/units";
import { brief } from "../ui/format";
import { roundStops, Select, Slider, Toggle } from "../ui/inputs";

type Switch = "mesh" | "arrows" | "contours" | "height" | "unknowns" | "scattered" | "cut_away";

function ViewToggle({ of, label }: { of: Switch; label: string }): JSX.Element {
  return (
    <Toggle
      label={label}
      value={scene.value.view[of]}
      onChange={(on) => change({ [`view.${of}`]: on })}
    />
  );
}

export function ShowChoice(): JSX.Element {
  const offered = description.value?.quantities ?? [];
  const wanted = scene.value.view.show;
  const errorName = `Error in ${QUANTITIES[offered[0] ?? "ez"].replace("Potential", "the potential")}`;
  const options = Object.fromEntries(
    offered.map((name) => [name, name === "error" ? errorName : QUANTITIES[name]]),
  );
  const show = (value: string): void =>
    change({ "view.show": value, ...(value === "intensity" && { "view.arrows": true }) });
  return (
    <Select
      label="Show"
      value={wanted && offered.includes(wanted) ? wanted : quantity.value}
      options={options}
      onChange={show}
    />
  );
}

/** The diagram is of a component, so turning it on leaves any other quantity. */
export function SpaceTimeToggle(): JSX.Element | false {
  const isComponent = quantity.value === "ez" || quantity.value === "hy";
  return (
    is1d.value &&
    hasTime.value && (
      <Toggle
        label="x-t diagram"
        value={scene.value.view.space_time}
        onChange={(on) =>
          change({ "view.space_time": on, ...(on && !isComponent && { "view.show": null }) })
        }
      />
    )
  );
}

export function Layers(): JSX.Element {
  if (isWiresOrPanels.value)
    return (
      <div class="toggles">
        <ViewToggle of="mesh" label="Mesh lines" />
      </div>
    );
  if (is1d.value)
    return (
      <div class="toggles">
        <ViewToggle of="mesh" label="Mesh lines" />
        <ViewToggle of="unknowns" label="Unknowns" />
        {description.value?.has_incident && <ViewToggle of="scattered" label="Scattered only" />}
      </div>
    );
  return (
    <div class="toggles">
      <ViewToggle of="mesh" label="Mesh lines" />
      <ViewToggle of="arrows" label="Arrows" />
      {description.value?.dimension === 3 ? (
        <ViewToggle of="cut_away" label="Cut-away" />
      ) : (
        <ViewToggle of="height" label="Height" />
      )}
      {can(scene.value.method, "electrostatics") && (
        <ViewToggle of="contours" label={quantity.value === "u" ? "Equipotentials" : "Contours"} />
      )}
      {description.value?.has_incident && <ViewToggle of="scattered" label="Scattered only" />}
      {description.value?.dimension !== 3 && !description.value?.moments && (
        <ViewToggle of="unknowns" label="Unknowns" />
      )}
    </div>
  );
}

export function CuttingPlane(): JSX.Element | false {
  const { view, unit } = scene.value;
  const about = description.value;
  const axis = "xyz".indexOf(view.cut_axis);
  const [low = 0, high = 0] = about?.bounds.map((corner) => corner[axis]) ?? [];
  return (
    about?.dimension === 3 &&
    !about.moments && (
      <div class="row cut">
        <Slider
          label="Cutting plane"
          value={view.cut}
          range={{ min: 0, max: 1, step: 0.01 }}
          shown={`${brief(low + view.cut * (high - low))}${measures(unit).length.suffix}`}
          onChange={(cut) => change({ "view.cut": cut })}
        />
        <Select
          label="Along"
          value={view.cut_axis}
          options={{ x: "x", y: "y", z: "z" }}
          onChange={(value) => change({ "view.cut_axis": value, "view.line": null })}
        />
      </div>
    )
  );
}

export function ViewDetails(): JSX.Element {
  const size = loaded.value?.scale ?? 1;
  const { time } = measures(scene.value.unit);
  const { view } = scene.value;
  const natural = description.value?.expected[0] ?? 1;
  const isOwnScale = !scaleOf(activePane.value).isAdjustable;
  const amplitude =
    view.range ??
    (quantity.value === "energy" || quantity.value === "intensity"
      ? Math.sqrt(2 * range.value)
      : range.value);
  return (
    <>
      {hasTime.value && (
        <Slider
          label="Speed"
          value={speed.value}
          range={roundStops(size / 200, 5 * size)}
          shown={`${brief(speed.value * time.factor, 2)}${time.suffix} a second`}
          onChange={(value) => change({ "view.speed": value })}
        />
      )}
      {!isOwnScale && (
        <Slider
          label={is1d.value ? "Vertical scale" : "Colour scale"}
          value={amplitude}
          range={roundStops(natural / 300, natural * 30)}
          shown={`to ${brief(range.value)}`}
          onChange={(value) => change({ "view.range": value })}
        />
      )}
      {view.range && !isOwnScale && (
        <button type="button" onClick={() => change({ "view.range": null })}>
          Automatic scale
        </button>
      )}
    </>
  );
}
