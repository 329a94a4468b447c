/** The editor of a wire antenna: its wires, ground, voltage sources and loads. */

import { Trash2, X } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import type { Load, Measurand, Wire } from "../generated/types";
import { FrequencyField } from "../panel/Frequency";
import { NumberOrFormula } from "../panel/NumberOrFormula";
import { lengthUnit } from "../panel/UnitChoice";
import { description } from "../run/engine";
import { inEverySource, type VoltageSource, wavelengthOf } from "../scene/sources";
import { scene } from "../scene/store";
import { MomentReadouts } from "../tabs/MomentReadouts";
import { IconButton } from "../ui/Icon";
import { Fold, Toggle } from "../ui/inputs";
import { edit } from "./actions";
import { addLoad, addPoint, addVoltageSource, addWire } from "./antenna";
import { Value } from "./Value";

const AXES = ["x", "y", "z"];
/** A wire with more points than this has them folded away. */
const MAX_UNFOLDED_POINTS = 6;
/** The table lists no more wires than this, nor more points of one. The JSON editor has them all. */
const MAX_ROWS = 60;
/** A gap's width where the scene gives none, as a share of the wavelength. */
const DEFAULT_GAP = 0.02;

interface PlaceProps {
  /** What each field's label starts with. It is read out, and the column's heading is shown instead. */
  name: string;
  path: string;
  at: number[];
  children?: ComponentChildren;
}

function Place({ name, path, at, children }: PlaceProps): JSX.Element {
  return (
    <div class="place">
      {AXES.map((axis, k) => (
        <Value
          key={axis}
          label={`${name} ${axis}`}
          path={`${path}.${k}`}
          value={at[k] ?? 0}
          isLength
        />
      ))}
      {children}
    </div>
  );
}

function ColumnHeadings(): JSX.Element {
  return (
    <div class="place headings" aria-hidden="true">
      {AXES.map((axis) => (
        <span key={axis}>{lengthUnit.value ? `${axis} (${lengthUnit.value})` : axis}</span>
      ))}
    </div>
  );
}

interface EntryProps {
  name: string;
  /** Absent if the entry is the last of a kind that the scene needs. */
  onRemove: (() => void) | undefined;
  children: ComponentChildren;
}

/** One wire, source or load, under its name. */
function Entry({ name, onRemove, children }: EntryProps): JSX.Element {
  return (
    <fieldset class="entry" aria-label={name}>
      <div class="heading">
        <h3>{name}</h3>
        <IconButton
          icon={Trash2}
          label={`Remove ${name.toLowerCase()}`}
          disabled={!onRemove}
          onClick={() => onRemove?.()}
        />
      </div>
      {children}
    </fieldset>
  );
}

function Unlisted({ count, what }: { count: number; what: string }): JSX.Element | false {
  return (
    count > MAX_ROWS && (
      <p class="hint">
        The other {count - MAX_ROWS} {what} are under JSON.
      </p>
    )
  );
}

function WireFields({
  wire: { points, radius },
  index,
}: {
  wire: Wire;
  index: number;
}): JSX.Element {
  const [name, path] = [`Wire ${index + 1}`, `wires.${index}`];
  const isOnlyWire = scene.value.wires?.length === 1;
  const rows = (
    <div class="places">
      <ColumnHeadings />
      {points.slice(0, MAX_ROWS).map((point, k) => (
        <Place key={k} name={`${name}, point ${k + 1}`} path={`${path}.points.${k}`} at={point}>
          {points.length > 2 && (
            <IconButton
              icon={X}
              label={`Remove point ${k + 1} of wire ${index + 1}`}
              onClick={() => edit({ [`${path}.points.${k}`]: null })}
            />
          )}
        </Place>
      ))}
      <Unlisted count={points.length} what="points" />
    </div>
  );
  return (
    <Entry name={name} onRemove={isOnlyWire ? undefined : () => edit({ [path]: null })}>
      {points.length > MAX_UNFOLDED_POINTS ? (
        <Fold title={`${points.length} points`}>{rows}</Fold>
      ) : (
        rows
      )}
      <div class="row end">
        <Value label="Radius" path={`${path}.radius`} value={radius} isLength positive />
        <button type="button" onClick={() => addPoint(index)}>
          + Point
        </button>
      </div>
    </Entry>
  );
}

interface OptionalProps {
  label: string;
  path: string;
  value: number;
  of: Measurand;
  unit: string;
}

/** A positive amount that the scene may leave out. Zero takes it out. */
function Optional({ path, ...field }: OptionalProps): JSX.Element {
  const set = (value: number, asTyped: string | number): void =>
    value === 0 && typeof asTyped === "number"
      ? edit({ [path]: null })
      : edit({ [path]: value }, { [path]: asTyped });
  return <NumberOrFormula {...field} path={path} min={0} onChange={set} />;
}

function SourceFields({ source, index }: { source: VoltageSource; index: number }): JSX.Element {
  const [name, path] = [`Source ${index + 1}`, `sources.${index}`];
  const isOnlySource = scene.value.sources.length === 1;
  const gap = source.gap ?? Number((DEFAULT_GAP * source.wavelength).toPrecision(4));
  return (
    <Entry name={name} onRemove={isOnlySource ? undefined : () => edit({ [path]: null })}>
      <div class="places">
        <ColumnHeadings />
        <Place name={name} path={`${path}.at`} at={source.at} />
      </div>
      <div class="row">
        <Value label="Volts" path={`${path}.amplitude`} value={source.amplitude} />
        <Value label="Phase (°)" path={`${path}.phase`} value={source.phase} />
        <Optional
          label="Gap"
          path={`${path}.gap`}
          value={gap}
          of="length"
          unit={lengthUnit.value}
        />
      </div>
    </Entry>
  );
}

function LoadFields({ load, index }: { load: Load; index: number }): JSX.Element {
  const [name, path] = [`Load ${index + 1}`, `loads.${index}`];
  const isOnlyLoad = scene.value.loads?.length === 1;
  return (
    <Entry name={name} onRemove={() => edit({ [isOnlyLoad ? "loads" : path]: null })}>
      <div class="places">
        <ColumnHeadings />
        <Place name={name} path={`${path}.at`} at={load.at} />
      </div>
      <div class="row">
        <Optional label="R" path={`${path}.r`} value={load.r ?? 0} of="resistance" unit="Ω" />
        <Optional label="L" path={`${path}.l`} value={load.l ?? 0} of="inductance" unit="H" />
        <Optional label="C" path={`${path}.c`} value={load.c ?? 0} of="capacitance" unit="F" />
      </div>
      <p class="hint">They are in series. Type 10 nH or 2 pF, or 0 to leave one out.</p>
    </Entry>
  );
}

/** The one wavelength of all the sources, in a scene that has no unit and so no frequency. */
function WavelengthField(): JSX.Element | false {
  const wavelength = wavelengthOf(scene.value);
  const inAll = (value: unknown): Record<string, unknown> =>
    inEverySource(scene.value, "wavelength", value);
  return (
    wavelength !== undefined && (
      <NumberOrFormula
        label="Wavelength"
        path="sources.0.wavelength"
        value={wavelength}
        positive
        onChange={(value, asTyped) => edit(inAll(value), inAll(asTyped))}
      />
    )
  );
}

export function WireTable(): JSX.Element {
  const { wires = [], loads = [], sources, ground, unit } = scene.value;
  const moments = description.value?.moments;
  return (
    <div class="wire-table stack">
      {moments?.antenna && (
        <dl class="readouts">
          <MomentReadouts of={moments} />
        </dl>
      )}
      <div class="row end">
        {unit ? <FrequencyField /> : <WavelengthField />}
        <Toggle label="Ground" value={!!ground} onChange={(on) => edit({ ground: on || null })} />
      </div>
      <div class="row">
        <button type="button" onClick={addWire}>
          + Wire
        </button>
        <button type="button" onClick={addVoltageSource}>
          + Source
        </button>
        <button type="button" onClick={addLoad}>
          + Load
        </button>
      </div>
      {wires.slice(0, MAX_ROWS).map((wire, k) => (
        <WireFields key={k} wire={wire} index={k} />
      ))}
      <Unlisted count={wires.length} what="wires" />
      {sources.map(
        (source, k) =>
          source.kind === "voltage" && <SourceFields key={k} source={source} index={k} />,
      )}
      {loads.map((load, k) => (
        <LoadFields key={k} load={load} index={k} />
      ))}
    </div>
  );
}
