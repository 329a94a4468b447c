import { ChartLine, Square } from "lucide";
import type { JSX } from "preact";
import { isTabHidden } from "../run/hiddenReadings";
import { cancelStudy, progress } from "../run/studies";
import { scene } from "../scene/store";
import { IconButton } from "../ui/Icon";

export function StudyButton({ onStudy }: { onStudy(): void }): JSX.Element | null {
  if (isTabHidden("convergence")) return null;
  if (!progress.value)
    return (
      <IconButton worded primary icon={ChartLine} label="Convergence study" onClick={onStudy} />
    );
  const { pane, done, due, shareOfLevel } = progress.value;
  const where = scene.value.compare.length ? `pane ${pane + 1},` : "level";
  return (
    <IconButton
      worded
      icon={Square}
      label={`Cancel (${where} ${done + 1} of ${due})`}
      progress={shareOfLevel}
      onClick={cancelStudy}
    />
  );
}
