import { signal } from "@preact/signals";
import { CircleStop } from "lucide";
import type { JSX } from "preact";
import { IconButton } from "../ui/Icon";

/** The recording that is being made, if any. */
export const recorder = signal<MediaRecorder | undefined>(undefined);

export function StopRecording(): JSX.Element | undefined {
  return (
    recorder.value && (
      <IconButton
        worded
        icon={CircleStop}
        label="Stop recording"
        onClick={() => recorder.value?.stop()}
      />
    )
  );
}
