import { X } from "lucide";
import type { JSX } from "preact";
import { Icon } from "../ui/Icon";
import { dismissTour, isTourOffered, startTour } from "./touring";

/** The offer of the tour. It stands in the line of the scene's title, and so covers nothing. */
export function TourOffer(): JSX.Element | false {
  return (
    isTourOffered.value && (
      <span class="tour-offer">
        <button type="button" class="quiet" onClick={startTour}>
          Take the tour
        </button>
        <button
          type="button"
          class="quiet"
          aria-label="Dismiss the tour"
          title="Dismiss the tour (Esc)"
          onClick={dismissTour}
        >
          <Icon of={X} />
        </button>
      </span>
    )
  );
}
