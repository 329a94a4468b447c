/** The field, and what stands around and over it. */

import { batch, computed } from "@preact/signals";
import { X } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import {
  description,
  frame,
  hasTime,
  is1d,
  isLoading,
  isPointerPending,
  loaded,
  solvedShare,
} from "../run/engine";
import { paneNames } from "../run/panes";
import { quantityLabel } from "../run/quantityLabel";
import { reading } from "../run/records";
import { tab } from "../run/tab";
import { closePane } from "../scene/edits";
import { activePane, choosePane, scene } from "../scene/store";
import { measures } from "../scene/units";
import { rem } from "../ui/appearance";
import { steady } from "../ui/format";
import { IconButton } from "../ui/Icon";
import { hasDiagrams, paneAt, paneBoxes, stage } from "../view/camera";
import { holder } from "../view/painter";
import { Caveat } from "./Caveat";
import { ColourBars } from "./ColourBar";
import type { Editor } from "./editor";
import { Graphs } from "./graph/Graphs";
import { Slowed } from "./Messages";
import { Overlay } from "./Overlay";
import { cursor, surfaceEvents, takesSwipes } from "./pointer";
import { unknownsKey } from "./Unknowns";

/** A pane that is narrower than this many rem is labelled only by its number. */
const MIN_NAMED_WIDTH = 8;

/** Keeps `stage` and `rem` true through resizes, zooms and moves between screens. */
function watchSize(surface: HTMLElement, clear: HTMLElement): () => void {
  const measure = (): void => {
    const outer = surface.getBoundingClientRect();
    const inner = clear.getBoundingClientRect();
    batch(() => {
      rem.value = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
      stage.value = {
        width: Math.max(outer.width, 1),
        height: Math.max(outer.height, 1),
        pixelRatio: devicePixelRatio,
        clear: {
          x: inner.x - outer.x,
          y: inner.y - outer.y,
          width: inner.width,
          height: inner.height,
        },
      };
    });
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).onchange = measure;
  };
  const observer = new ResizeObserver(measure);
  observer.observe(surface);
  observer.observe(clear);
  measure();
  return () => observer.disconnect();
}

function PointerValue(): JSX.Element | null {
  const hit = frame.value?.pointer;
  const at = cursor.value?.at;
  if (!at || hit?.value == null) return null;
  const quantity = frame.value?.panes[paneAt(at)]?.quantity ?? "ez";
  const place = hit.at.slice(0, loaded.value?.panes[0]?.dimension);
  const numbers = place.map((x) => steady(x)).join(", ");
  const flip = at[0] > stage.value.width / 2 ? "calc(-100% - 1rem)" : "1rem";
  return (
    <p
      class="chip reading"
      role={cursor.value?.byKeys ? "status" : undefined}
      aria-busy={isPointerPending.value}
      data-at={place.join()}
      style={{ left: `${at[0]}px`, top: `${at[1]}px`, translate: `${flip} 1rem` }}
    >
      {quantityLabel(quantity)} <data value={hit.value}>{steady(hit.value)}</data>
      <small>
        {" "}
        at {is1d.value ? `x = ${numbers}` : `(${numbers})`}
        {measures(scene.value.unit).length.suffix}
      </small>
    </p>
  );
}

function PaneLabels({ isBrief }: { isBrief: boolean }): JSX.Element | null {
  if (paneBoxes.value.length < 2) return null;
  return (
    <>
      {paneBoxes.value.map(({ x, y, width }, pane) => (
        <div
          key={pane}
          class="pane-label"
          style={{ left: `${x}px`, top: `${y}px`, width: `${width}px` }}
          data-time={reading.value.frame?.panes[pane]?.time}
          data-dt={loaded.value?.panes[pane]?.dt}
        >
          <button
            type="button"
            aria-pressed={pane === activePane.value}
            title={paneNames.value[pane]}
            onClick={() => choosePane(pane)}
          >
            {isBrief || width < MIN_NAMED_WIDTH * rem.value ? pane + 1 : paneNames.value[pane]}
          </button>
          {!isBrief && (
            <IconButton icon={X} label={`Close pane ${pane + 1}`} onClick={() => closePane(pane)} />
          )}
        </div>
      ))}
    </>
  );
}

function Working(): JSX.Element {
  const share = solvedShare.value;
  return (
    <p class="chip working" role="status">
      Working… {share !== undefined && <progress value={share} aria-label="Share solved" />}
    </p>
  );
}

/** Says what the diagram on a contour is of. */
function DensityKey(): JSX.Element | false {
  const about = description.value;
  const what = about?.quantities.includes("u") ? "charge density" : "current";
  return (
    about?.moments?.elements === "contour" &&
    about.mesh.cells > 0 && <p class="chip key">The pink bars show the {what}'s magnitude.</p>
  );
}

const isEmpty = computed(
  () =>
    hasTime.value &&
    scene.value.sources.length === 0 &&
    !!reading.value.frame?.panes.every((pane) => pane.energy === 0),
);

interface StageProps {
  editor: Editor;
  /** Whether it stands beside a figure, and has little room. */
  isAside: boolean;
  /** Whether the page is in a frame, whose host the wheel scrolls. */
  isFramed: boolean;
  /** What stands under the field. */
  children: ComponentChildren;
}

export function Stage({ editor, isAside, isFramed, children }: StageProps): JSX.Element {
  const surface = useRef<HTMLDivElement>(null);
  const clear = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    holder.className = "canvas";
    surface.current?.prepend(holder);
    return surface.current && clear.current ? watchSize(surface.current, clear.current) : undefined;
  }, []);

  const { view } = loaded.value?.scene ?? scene.value;
  const { width, height } = stage.value;
  // The colour bars go where they take least from the field.
  const isUpright = width < 30 * rem.value && height > (isAside ? 1.2 : 0.95) * width;
  return (
    <section
      class={isAside ? "stage aside" : "stage"}
      aria-label="Field"
      aria-busy={isLoading.value}
    >
      <div
        ref={surface}
        class={takesSwipes.value ? "surface takes-swipes" : "surface"}
        data-focus="field"
        role="application"
        aria-label="The field. Arrow keys move a cursor, and Enter clicks."
        tabindex={0}
        {...surfaceEvents(editor, isFramed)}
      >
        {is1d.value && <Graphs />}
        <Overlay editor={editor} />
      </div>
      <PaneLabels isBrief={isAside} />
      <PointerValue />
      <div class={isUpright ? "middle upright" : "middle"}>
        <div ref={clear} class="clear">
          {isLoading.value && <Working />}
          {isEmpty.value && tab.value !== "draw" && (
            <p class="chip working">The field is zero. Click it while it runs to drop a pulse.</p>
          )}
          <Slowed />
        </div>
        {(!is1d.value || hasDiagrams.value) && <ColourBars />}
      </div>
      {view.unknowns && !is1d.value && !description.value?.moments && (
        <p class="chip key">{unknownsKey(activePane.value)}</p>
      )}
      {!isAside && <DensityKey />}
      <Caveat />
      {children}
    </section>
  );
}
