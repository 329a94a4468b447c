/** Errors, warnings and notes, each with its one-click fixes. */

import { computed, signal } from "@preact/signals";
import { X } from "lucide";
import type { JSX } from "preact";
import type { ErrorKind, Fix, Note } from "../generated/types";
import { pageError, type Trouble } from "../lab/trouble";
import { adjustment } from "../methods/adjustments";
import { accepted, frame, hasTime, isPlaying, loaded, pace, refusal, restart } from "../run/engine";
import { isHidden } from "../run/hiddenReadings";
import { isPast, limit } from "../run/stability";
import { tab } from "../run/tab";
import { keyInWords } from "../scene/keyWords";
import { parameters, replacedFormulas } from "../scene/parameters";
import {
  activePane,
  change,
  type Draft,
  draft,
  inPane,
  open,
  paneScene,
  past,
  scene,
  undo,
} from "../scene/store";
import { percent } from "../ui/format";
import { IconButton } from "../ui/Icon";
import { noGraphics } from "../view/painter";
import { heldFormula } from "./heldFormula";

/** The suggested Courant number, as a percentage of the CFL limit, which is itself only estimated. */
const SAFE_PERCENT_OF_LIMIT = 90;

/** The page says that it has slowed below this share of full speed. Less of a lag is hard to notice. */
const MIN_UNREMARKED_PACE = 0.85;

const dismissed = signal<string[]>([]);
/** The warnings that have been dismissed for one loaded scene. They come back with any change. */
const dismissedWarnings = signal<{ of: unknown; texts: string[] }>({ of: undefined, texts: [] });
const gains = computed(() => JSON.stringify(frame.value?.panes.map((pane) => pane.gain) ?? []));
const blowUps = computed(() =>
  JSON.stringify(frame.value?.panes.map((pane) => pane.blow_up) ?? []),
);
const slowness = computed(() =>
  isPlaying.value && hasTime.value && pace.value < MIN_UNREMARKED_PACE
    ? percent(Math.max(Math.round(20 * pace.value) / 20, 0.01))
    : "",
);

interface MessageProps {
  kind: "error" | "warning" | "note";
  errorKind?: ErrorKind;
  text: string;
  fixes?: Fix[];
  pane?: number;
  more?: JSX.Element | false;
  onClose?: (() => void) | undefined;
}

function Message({
  kind,
  errorKind,
  text,
  fixes = [],
  pane = 0,
  more,
  onClose,
}: MessageProps): JSX.Element {
  const apply = (fix: Fix): void => change(inPane(fix.pane ?? pane, fix.set));
  return (
    <div
      class={`message ${kind}`}
      role={kind === "error" ? "alert" : "status"}
      data-kind={errorKind}
    >
      <p>{text}</p>
      <div class="actions">
        {fixes.map((fix) => (
          <button key={fix.label} type="button" class="primary" onClick={() => apply(fix)}>
            {fix.label}
          </button>
        ))}
        {more}
        {onClose && <IconButton icon={X} label="Dismiss" onClick={onClose} />}
      </div>
    </div>
  );
}

function goBack(onStartAfresh: () => void): void {
  if (!accepted.value) onStartAfresh();
  else if (past.value.at(-1) === accepted.value) undo();
  else open(accepted.value);
}

/** A Courant number within the active pane's CFL limit, if the limit is known and the pane is past it. */
function fixWithinLimit(): Fix | undefined {
  const known = limit.value;
  const about = loaded.value?.panes[activePane.value];
  if (
    isHidden("limit") ||
    known?.verdict !== "up-to" ||
    !about ||
    !isPast(about.courant, known.courant)
  )
    return undefined;
  const safe = Math.floor(SAFE_PERCENT_OF_LIMIT * known.courant) / 100;
  return { label: `Use ${safe}`, pane: null, set: { "method.courant": safe, "method.dt": null } };
}

function pastTheLimit(): Note[] {
  const fix = fixWithinLimit();
  const text = "The Courant number is past this mesh's CFL limit, so the run will blow up.";
  return fix ? [{ key: "", text, warning: true, fixes: [fix] }] : [];
}

/** A blow-up's fixes. The solver guesses a safe Courant number, which gives way to the one that the warning offered. */
function fixesOfBlowUp({ fixes }: Note, pane: number): Fix[] {
  const offered = pane === activePane.value ? fixWithinLimit() : undefined;
  const onlyShortensStep = (fix: Fix): boolean =>
    Object.keys(fix.set).every((path) => offered && path in offered.set);
  return fixes.map((fix) => (offered && onlyShortensStep(fix) ? offered : fix));
}

function inWords({ key, message }: Trouble): string {
  return key ? `${keyInWords(key, paneScene.value)}: ${message}` : message;
}

/** Says what else had to change along with the method. */
function Adjustment(): JSX.Element | null {
  if (adjustment.value?.of !== draft.value) return null;
  return (
    <Message
      kind="note"
      text={adjustment.value.text}
      more={
        <button type="button" onClick={undo}>
          Undo
        </button>
      }
      onClose={() => {
        adjustment.value = undefined;
      }}
    />
  );
}

/** The change whose replaced formulas the user has been told of, by the draft before it. */
const toldOf = signal<Draft | undefined>(undefined);

/** Says that a formula has held something still, or that a change has replaced one. */
function FormulaNote(): JSX.Element | null {
  if (heldFormula.value?.of === draft.value)
    return (
      <Message
        kind="note"
        text={`Dragging leaves the formula “${heldFormula.value.text}” as it is. Change its parameter, or type a number in its field.`}
        onClose={() => {
          heldFormula.value = undefined;
        }}
      />
    );
  const [first, ...others] = replacedFormulas.value;
  if (!first || toldOf.value === past.value.at(-1)) return null;
  const more = others.length > 0 ? `, and ${others.length} more` : "";
  return (
    <Message
      kind="note"
      text={`${keyInWords(first.path, scene.value)}: the formula “${first.text}” has been replaced${more}.`}
      more={
        <button type="button" onClick={undo}>
          Undo
        </button>
      }
      onClose={() => {
        toldOf.value = past.value.at(-1);
      }}
    />
  );
}

/** Notes the parameters that nothing uses, as a link's misspelt one. While drawing, they may be yet to come. */
function onUnusedParameters(): Note[] {
  const names = parameters.value.filter(({ is_used }) => !is_used).map(({ name }) => name);
  if (names.length === 0 || tab.value === "draw") return [];
  const text = `Nothing in the scene uses the parameter${names.length > 1 ? "s" : ""} ${names.join(", ")}.`;
  return [{ key: "", text, warning: false, fixes: [] }];
}

export function Slowed(): JSX.Element | null {
  return slowness.value ? (
    <p class="chip slowed">Slowed to about {slowness.value} of full speed</p>
  ) : null;
}

interface MessagesProps {
  /** The most notes or blow-ups that are shown at once. More would leave the field no room. */
  most: number;
  onStartAfresh(): void;
}

export function Messages({ most, onStartAfresh }: MessagesProps): JSX.Element {
  const blown: (Note | null)[] = JSON.parse(blowUps.value);
  const inPanes = (pane: number, text: string): string =>
    scene.value.compare.length ? `Pane ${pane + 1}: ${text}` : text;

  const gained: (Note | null)[] = JSON.parse(gains.value);
  const quiet = dismissedWarnings.value.of === loaded.value ? dismissedWarnings.value.texts : [];
  const notes = (loaded.value?.panes ?? []).flatMap((about, pane) => {
    const foreseen = pane === activePane.value ? pastTheLimit() : [];
    const gain = foreseen.length === 0 ? gained[pane] : null;
    return [...(gain ? [gain] : []), ...foreseen, ...about.notes, ...onUnusedParameters()]
      .filter(({ text, warning }) => !(warning ? quiet : dismissed.value).includes(text))
      .map((note) => ({ ...note, pane }));
  });

  const shown =
    refusal.value || blown.some(Boolean) || isHidden("warnings")
      ? []
      : notes.filter((note, k) => notes.findIndex((other) => other.text === note.text) === k);
  const failed = refusal.value ? [] : blown.flatMap((note, pane) => (note ? [{ note, pane }] : []));
  const waiting = shown.length + failed.length - most;
  return (
    <>
      {noGraphics.value && (
        <Message
          kind="error"
          text="This browser offers neither WebGPU nor WebGL2, so the field cannot be drawn. Turn on hardware acceleration in its settings, or open the page in a current Chrome, Edge, Firefox or Safari. The numbers and plots still work."
        />
      )}
      {pageError.value && (
        <Message
          kind="error"
          errorKind={pageError.value.kind}
          text={[pageError.value.key, pageError.value.message].filter(Boolean).join(": ")}
          onClose={() => {
            pageError.value = undefined;
          }}
        />
      )}
      {refusal.value && (
        <Message
          kind="error"
          errorKind={refusal.value.kind}
          text={inWords(refusal.value)}
          fixes={refusal.value.fixes}
          more={
            <button type="button" onClick={() => goBack(onStartAfresh)}>
              {accepted.value ? "Go back" : "Start afresh"}
            </button>
          }
        />
      )}
      {failed.slice(0, most).map(({ note, pane }) => (
        <Message
          key={pane}
          kind="error"
          errorKind="numerical"
          text={inPanes(pane, `The run blew up. ${note.text}`)}
          fixes={fixesOfBlowUp(note, pane)}
          pane={pane}
          more={
            <button type="button" onClick={restart}>
              Watch it again
            </button>
          }
        />
      ))}
      <Adjustment />
      <FormulaNote />
      {shown.slice(0, most).map(({ text, warning, fixes, pane }) => (
        <Message
          key={text}
          kind={warning ? "warning" : "note"}
          text={warning ? inPanes(pane, text) : text}
          fixes={fixes}
          pane={pane}
          onClose={() => {
            if (warning) dismissedWarnings.value = { of: loaded.value, texts: [...quiet, text] };
            else dismissed.value = [...dismissed.value, text];
          }}
        />
      ))}
      {waiting > 0 && <p class="chip">{waiting} more, once these are fixed or dismissed</p>}
    </>
  );
}
