/** Help on parameters: their sliders, their definitions and their sweeps. */

import { sharing, type Topic } from "../topic";

const tex = String.raw;

const OWN_UNIT = "The parameter's own. With none, the scene's units";
const WITH_PARAMETER = "It needs a scene with a parameter. In Draw, any number can be made one.";

const DEFINING = sharing({ place: { tab: "draw" }, needs: "Only 2D scenes can be drawn on." }, [
  {
    title: "Make a parameter",
    names: ["Make a parameter", "+ Parameter"],
    text: "Gives a number a name and a slider. Any field then takes a formula in that name, such as $-w/2$, and the Measure tab can sweep it.",
    link: "parameters#making-one",
  },
  {
    title: "Name of the parameter",
    selector: ".new-parameter :is(input, button)",
    text: "The name that formulas will use. Case is ignored, and x, y, z, t, r, e and the functions' names are taken.",
    unit: "A letter, and then letters, digits or underscores",
    link: "parameters#making-one",
    isUnlisted: true,
  },
  {
    title: "A parameter's value and range",
    names: ["Parameter", "Value", "Least", "Greatest", "In steps of"],
    text: "The value is a number, an amount such as 10 GHz, or a formula in other parameters. With a least and a greatest value it has a slider. A step of 1 keeps it to whole numbers.",
    unit: OWN_UNIT,
    link: "parameters#in-a-scene",
    needs: WITH_PARAMETER,
  },
  {
    title: "Remove the parameter",
    text: "Removes the parameter, unless a formula uses it.",
    link: "parameters#making-one",
    isUnlisted: true,
  },
]);

const IN_SWEEP = ".parameter-sweep-options *";
const AFTER_SWEEP = "It needs a scene with a parameter. Then sweep it, in the Measure tab.";

const SWEEPING = sharing({ place: { figure: "parameter-sweep" }, needs: WITH_PARAMETER }, [
  {
    title: "Sweep a parameter",
    names: [/^Sweep \w+$/, "Cancel", "Vary"],
    selector: IN_SWEEP,
    text: "Runs the scene at several values of one parameter, with any adapting, and plots a reading against it. The other parameters keep their values.",
    link: "parameters#sweeping-one",
  },
  {
    title: "Range of a parameter's sweep",
    names: ["First value", "Last value"],
    text: "The two ends of the sweep. Left empty, they are those of the parameter's slider.",
    unit: OWN_UNIT,
    link: "parameters#sweeping-one",
  },
  {
    title: "Values",
    text: "How many values of the parameter are run. A narrow peak, or two crossings of a target, can fall between two of them.",
    unit: "A whole number",
    link: "parameters#sweeping-one",
  },
  {
    title: "By ratio",
    text: "Spaces the values evenly in their logarithm, which suits a range of a decade or more.",
    link: "parameters#sweeping-one",
  },
  {
    title: "Reading",
    text: "The number that is plotted. Each point keeps all of its readings, so another needs no new sweep.",
    link: "parameters#readings",
    needs: AFTER_SWEEP,
  },
  {
    title: "Target",
    names: ["Target", "Use it"],
    text: "A value for the reading to meet, such as 50 for an impedance. Further runs between two points find the parameter that gives it on this mesh, and Use it sets that.",
    formula: tex`Z_0(w) - 50\,\Omega = 0`,
    link: "parameters#meeting-a-target",
    needs: AFTER_SWEEP,
  },
  {
    title: "Compare with",
    text: "A formula in the parameters, such as a textbook's approximation, which is drawn dashed over the curve. In it, each parameter is in the scene's units.",
    formula: tex`\text{such as}\quad 377\,d / (w \sqrt{\text{filling}})`,
    link: "parameters#sweeping-one",
    needs: AFTER_SWEEP,
  },
  {
    title: "Set the parameter from the curve",
    text: "A click on the plot, or an arrow key, gives the parameter the value of the nearest point.",
    link: "parameters#sweeping-one",
    isUnlisted: true,
  },
]);

export const PARAMETER_TOPICS: Topic[] = [
  {
    title: "A parameter's slider",
    selector: ".slider.parameter input",
    text: "A named number of the scene. Every size, material and formula that uses the name follows it.",
    unit: OWN_UNIT,
    link: "parameters",
    needs: WITH_PARAMETER,
  },
  {
    title: "Slider for",
    text: "Chooses which parameter's slider is shown, where there is no room for them all.",
    link: "parameters",
    isUnlisted: true,
  },
  ...DEFINING,
  ...SWEEPING,
];
