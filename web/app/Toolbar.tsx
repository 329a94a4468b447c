import {
  BookOpen,
  CircleHelp,
  Expand,
  FolderOpen,
  Moon,
  Presentation,
  Search,
  Share2,
  Sun,
} from "lucide";
import type { JSX } from "preact";
import { isDark } from "../ui/appearance";
import { IconButton } from "../ui/Icon";
import { opens } from "./dialog";
import { openFiles, pickFiles } from "./files";
import { enterFullScreen, isProjector, lacksFullScreen, toggleProjector } from "./projector";
import { toggleTheme } from "./theme";

export function Toolbar(): JSX.Element {
  const onPicked = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    if (input.files?.length) void openFiles([...input.files]);
    input.value = "";
  };
  return (
    <nav class="toolbar" aria-label="Page">
      <IconButton
        worded={!lacksFullScreen.value}
        icon={BookOpen}
        label="Lessons"
        onClick={opens("lessons")}
      />
      <IconButton icon={Search} label="Search" onClick={opens("search")} />
      <IconButton icon={Share2} label="Share and save" onClick={opens("share")} />
      <IconButton icon={FolderOpen} label="Open files" onClick={pickFiles} />
      <IconButton
        icon={Presentation}
        label="Projector mode"
        pressed={isProjector.value}
        onClick={toggleProjector}
      />
      {lacksFullScreen.value && (
        <IconButton icon={Expand} label="Full screen" onClick={enterFullScreen} />
      )}
      <IconButton
        icon={isDark.value ? Sun : Moon}
        label={isDark.value ? "Light theme" : "Dark theme"}
        onClick={toggleTheme}
      />
      <IconButton icon={CircleHelp} label="Help" onClick={opens("help")} />
      <input id="files" type="file" multiple hidden onChange={onPicked} />
    </nav>
  );
}
