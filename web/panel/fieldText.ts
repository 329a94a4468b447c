import { useEffect } from "preact/hooks";
import { activePane, workspace } from "../scene/store";
import { type Fault, type Field, faultAt } from "../scene/unapplied";
import { useTyping } from "../ui/inputs";

interface FieldText extends ReturnType<typeof useTyping> {
  /** What is wrong with `text`, if that is known. */
  fault: Fault | undefined;
}

/** What a field shows: what is being typed, or else faulty text that was left in it, or else the scene's `value`. */
export function useFieldText({ path }: Field, value: string): FieldText {
  const fault = faultAt(path);
  const typing = useTyping(fault?.text ?? value);
  useEffect(typing.leave, [path, workspace.value, activePane.value]);
  return { ...typing, fault: fault?.text === typing.text ? fault : undefined };
}
