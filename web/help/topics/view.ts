/** Help on playing the run, and on how the field is shown. */

import { sharing, type Topic, UNITS } from "../topic";

const tex = String.raw;

export const VIEW_TOPICS: Topic[] = [
  ...sharing({ needs: "It needs a field that varies in time, or a mesh that adapts." }, [
    {
      title: "Play and Pause",
      names: ["Play", "Pause"],
      text: "Runs or holds the simulation. While it is paused, a click on a cell shows the numbers in its next step. The key is Space.",
      link: "lecturers#in-the-room",
    },
    {
      title: "Step",
      text: "Takes one time step, or one round of adapting, and pauses. The key is S.",
      formula: tex`t \to t + \Delta t`,
      link: "lecturers#in-the-room",
    },
    {
      title: "Reset",
      text: "Starts the run again from t = 0, with the same settings. The key is R.",
      link: "lecturers#in-the-room",
    },
  ]),
  {
    title: "Show",
    text: "What the colours stand for: a component of the field, its energy density, its error, or whatever else the method can give.",
    link: "scenes#view",
  },
  {
    title: "The field",
    selector: ".surface",
    text: "The solution, as the method holds it. Point at it to read a value. A click drops a pulse or, while paused, looks inside a cell. The wheel or two fingers zoom.",
    link: "start/first-study",
  },
  {
    title: "Fit the view",
    text: "Undoes any zoom, pan or turn, so that the whole domain shows.",
    link: "lecturers#in-the-room",
    needs: "It appears once the view has been zoomed or moved.",
  },
  {
    title: "x-t diagram",
    text: "Shows the field's past under its graph, with x across and time upwards. A wave is a sloping stripe, which is steeper where the wave is slower. At one frequency it shows two periods.",
    link: "scenes#view",
    needs: "The scene must be in 1D, with a field that varies in time.",
  },
  {
    title: "Mesh lines",
    text: "Draws the edges of the cells over the field.",
    link: "scenes#view",
  },
  {
    title: "Arrows",
    text: "Draws the vector field in the plane. When Show is Mean intensity, the arrows are the mean Poynting vector.",
    formula: tex`\mathbf S = \mathbf E\times\mathbf H`,
    link: "scenes#view",
  },
  {
    title: "Height",
    text: "Lifts the field into a surface, which shows whether the method holds flat cells, linear facets or polynomials. Drag to turn it.",
    link: "scenes#view",
    needs: "Only 2D scenes have it.",
  },
  {
    title: "Equipotentials",
    names: ["Equipotentials", "Contours"],
    text: "Draws lines of constant value. The electric field is at right angles to the equipotentials, and strongest where they crowd.",
    formula: tex`\mathbf E = -\nabla u`,
    link: "methods/poisson",
    needs: "Only the method for electrostatics has it.",
  },
  {
    title: "Scattered only",
    text: "Takes the incident wave away from the total field, and shows what is left.",
    formula: tex`\mathbf E^{\text{s}} = \mathbf E - \mathbf E^{\text{i}}`,
    link: "glossary#scattered-field",
    needs: "It needs a scene with a plane wave.",
  },
  {
    title: "Show the unknowns",
    names: ["Unknowns"],
    selector: "input",
    text: "Marks where the method keeps its degrees of freedom: in cells, at nodes or on edges. Zoom in if the mesh is fine.",
    link: "glossary#unknowns",
    needs: "Only 2D scenes have it.",
  },
  ...sharing({ needs: "Only 3D scenes have it." }, [
    {
      title: "Cutting plane",
      text: "Where the domain is sliced, to show the field inside it.",
      unit: UNITS.length,
      link: "scenes#view",
    },
    {
      title: "Axis of the cutting plane",
      selector: ".cut select",
      text: "The axis along which the cutting plane moves, and to which it is at right angles.",
      link: "scenes#view",
    },
    {
      title: "Cut-away",
      text: "Shows the whole cells on one side of the cutting plane, in place of a flat slice.",
      link: "scenes#view",
    },
  ]),
  ...sharing({ place: { fold: "View" } }, [
    {
      title: "Speed",
      text: "How fast the run is played. It changes neither the time step nor any result.",
      unit: "Simulated time for each second",
      link: "scenes#view",
      needs: "It needs a field that varies in time.",
    },
    {
      title: "Colour scale",
      names: ["Colour scale", "Vertical scale", "Automatic scale"],
      text: "The amplitude at the end of the colour bar, or in 1D of the vertical axis. It holds still during a run, so that damping and growth can be seen. Lower it to see a weak field; Automatic scale puts it back.",
      unit: "That of the field",
      link: "scenes#view",
      needs: "Some quantities, such as the error, set their own scale.",
    },
  ]),
  {
    title: "Compare",
    text: "Adds a pane that solves the same problem, up to four in all. Each may have its own method, mesh and boundary conditions, and they share one clock.",
    link: "measurements#side-by-side",
  },
  {
    title: "Pane",
    selector: ".pane-label button",
    text: "A pane's name chooses it, so that the controls and readouts are its own. The cross beside it closes the pane.",
    link: "measurements#side-by-side",
    isUnlisted: true,
  },
];
