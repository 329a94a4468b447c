/** Help on the controls in the tabs: studies, dispersion, measuring, sweeps and schemes. */

import { sharing, type Topic } from "../topic";

const tex = String.raw;

function tabTopic(title: string, text: string, link: string, more: Partial<Topic> = {}): Topic {
  return { title: `${title} tab`, names: [title], selector: ".tabs button", text, link, ...more };
}

const TABS: Topic[] = [
  tabTopic(
    "Live",
    "What the run gives as it goes, and the scheme's formulas. It is called Result for a method that does not step in time.",
    "measurements",
    { names: ["Live", "Result"] },
  ),
  tabTopic(
    "Order",
    "The convergence plot, and the table of a study's levels.",
    "start/first-study",
  ),
  tabTopic(
    "Stability",
    "The scheme's eigenvalues over the time stepper's stability region, from which the CFL limit follows.",
    "measurements#stability",
    { needs: "Only the time-domain methods have it." },
  ),
  tabTopic(
    "Dispersion",
    "How fast the scheme carries a plane wave, and how much it damps it, by wavelength and direction.",
    "measurements#dispersion",
    { needs: "Only the time-domain methods have it, in 2D." },
  ),
  tabTopic(
    "Measure",
    "Probes, line cuts, spectra, S-parameters and the far field.",
    "measurements#waves",
  ),
  tabTopic(
    "Working",
    "The method as it would be drawn on the board: one cell and its update, a flux's stencil, the time line, assembly and the matrices.",
    "working/cell",
  ),
  tabTopic("Controls", "Scrolls the panel back to the controls.", "lecturers#on-phones", {
    isUnlisted: true,
  }),
];

const STUDIES: Topic[] = [
  {
    title: "Convergence study",
    names: ["Convergence study", /^Cancel \(/],
    text: "Solves the scene on a series of finer meshes, and fits the order $p$ at which the error falls. With no exact solution it compares each level with the next. The key is C.",
    formula: tex`\|e\| \approx C\,h^p`,
    link: "start/first-study",
  },
  ...sharing({ place: { tab: "convergence" } }, [
    {
      title: "Study of",
      text: "What the study follows: the error in the field, or one number such as a capacitance. A number gets an extrapolated value, with an error bar.",
      link: "glossary#extrapolated-value",
    },
    {
      title: "Refine",
      text: "What changes from level to level: the mesh size (h-refinement), the time step alone, the degree (p-refinement), or the mesh where the error is largest.",
      link: "measurements#convergence-studies",
      needs: "It needs a method with a time step or a degree.",
    },
    {
      title: "Plot against",
      text: "The horizontal axis. Against the mesh size, the slope is the order. Against unknowns or computing time, the lowest curve is the most efficient method.",
      link: "measurements#convergence-studies",
    },
  ]),
  {
    title: "Clear the curves",
    selector: ".study-options button",
    text: "Removes every curve from the convergence plot.",
    link: "measurements#convergence-studies",
    isUnlisted: true,
  },
  {
    title: "Skip",
    selector: ".pending button",
    text: "Gives up the points that are still being computed for the convergence plot.",
    link: "measurements#convergence-studies",
    isUnlisted: true,
  },
  {
    title: "A level of the study",
    names: [/^Load /],
    text: "Loads this level's mesh and method, so that its field can be seen.",
    link: "measurements#convergence-studies",
    isUnlisted: true,
  },
];

const DISPERSION = sharing(
  { place: { tab: "dispersion" }, needs: "Only the time-domain methods have it, in 2D." },
  [
    {
      title: "Direction",
      text: "The direction of the plane wave whose speed and damping are plotted.",
      unit: "Degrees from the x axis",
      link: "measurements#dispersion",
    },
    {
      title: "Log of the error",
      text: "Plots the distance from the exact value on a logarithmic axis, where the slope gives the order.",
      formula: tex`|v/c - 1|`,
      link: "measurements#dispersion",
    },
    {
      title: "Show every branch",
      text: "Works out the dispersion diagram of all the scheme's modes, spurious ones too.",
      link: "measurements#dispersion",
    },
  ],
);

const MEASURING = sharing({ place: { tab: "measure" } }, [
  {
    title: "Place probes",
    text: "Makes each click on the field place a probe, which records the field at that point.",
    link: "measurements#waves",
    needs: "A resonance has no amplitude to read, so that method has none.",
  },
  {
    title: "Draw a line",
    text: "Makes a drag across the field draw a line cut, along which the field is plotted.",
    link: "measurements#waves",
  },
  {
    title: "Clear",
    text: "Removes the probes and the line cut.",
    link: "measurements#waves",
    isUnlisted: true,
  },
]);

const SWEEPS = sharing(
  { place: { figure: "sweep" }, needs: "It needs a scene with a port or a plane wave." },
  [
    {
      title: "Sweep",
      names: ["Sweep", "Cancel"],
      text: "Solves in the frequency domain at each frequency of the band, with each port driven in turn, and plots the S-parameters, or what becomes of a plane wave. A method that steps through time then finds the same from one pulse, by running Fourier transforms.",
      formula: tex`\mathbf b = S\,\mathbf a`,
      link: "measurements#s-parameters",
    },
    {
      title: "Band of a sweep",
      names: [/^(From|To)( λ)?$/],
      text: "The two ends of the band. Keep it above the guide's cut-off, below which a port has no S-parameters.",
      unit: "A frequency such as 10 GHz; in a scene with no unit, a wavelength",
      link: "measurements#s-parameters",
    },
    {
      title: "Points",
      text: "How many frequencies are solved, across the band. A sharp resonance can fall between two of them.",
      unit: "A whole number",
      link: "measurements#s-parameters",
    },
    {
      title: "Touchstone and CSV",
      names: ["Touchstone", "Matrix as CSV", "Points as CSV", "One pulse as CSV"],
      text: "Saves the whole complex S-matrix, or a plane wave's results, at every frequency. Circuit simulators read Touchstone, which needs the scene to have a unit of length.",
      link: "files",
      needs: "It needs a scene with a port. Then press Sweep.",
    },
    {
      title: "Show the field at a frequency",
      text: "A click on the curve, or an arrow key, solves for the field at that point's frequency.",
      link: "measurements#s-parameters",
      isUnlisted: true,
    },
  ],
);

const SCHEMES = sharing(
  { place: { figure: "editor" }, needs: "Under Flux, choose Write your own." },
  [
    {
      title: "What a cell gives an edge",
      text: "The reconstruction, as a linear formula. q is the cell's value and qn its neighbour's; slope is MUSCL's rise to the edge; qa and qb are at the edge's nodes, and qo at the opposite one.",
      formula: tex`\text{Godunov: } q \qquad \text{MUSCL: } q + \text{slope}`,
      link: "scenes#a-scheme-of-your-own",
    },
    {
      title: "E* and T* on the edge",
      names: [/^[ET]\* on the edge$/],
      text: "The numerical flux, from el, tl and the admittance yl on the cell's side, and er, tr and yr on the other. Left empty, it is the upwind flux.",
      formula: tex`E^* = \frac{Y_L E_L + Y_R E_R + T_R - T_L}{Y_L + Y_R}`,
      link: "scenes#a-scheme-of-your-own",
    },
    {
      title: "Butcher tableau",
      selector: ".tableau input",
      text: "The weights of an explicit Runge-Kutta method. Write fractions such as 1/6, as the order conditions are checked to nine digits.",
      formula: tex`k_i = L\big(u + \Delta t\textstyle\sum_j a_{ij} k_j\big),\quad u^{+} = u + \Delta t\sum_i b_i k_i`,
      link: "scenes#a-scheme-of-your-own",
      needs: "Under Time stepper, choose Write your own.",
    },
    {
      title: "Stages",
      names: ["Add a stage", "Remove one"],
      text: "Adds or removes the tableau's last stage. An explicit method's order is at most its number of stages.",
      link: "scenes#a-scheme-of-your-own",
      isUnlisted: true,
    },
    {
      title: "Edit your scheme",
      text: "Opens the formulas of your own flux or time stepper.",
      link: "scenes#a-scheme-of-your-own",
      isUnlisted: true,
    },
  ],
);

const IN_FIGURES: Topic[] = [
  {
    title: "Figure",
    text: "Which plot or table is on show. The key G goes to the next.",
    link: "lecturers#in-the-room",
  },
  {
    title: "Enlarge and Shrink",
    names: ["Enlarge", "Shrink"],
    text: "Swaps the figure and the field, so that either can have the main area. The key is F.",
    link: "lecturers#in-the-room",
  },
  { title: "Table", text: "Lists the plot's numbers beneath it.", link: "measurements" },
  {
    title: "Save a figure",
    names: ["SVG", "CSV", "PNG"],
    text: "SVG and PNG save the figure as a picture. CSV saves its numbers, with every digit.",
    link: "lecturers#handing-out-and-handing-in",
  },
  {
    title: "A flux and a time stepper",
    selector: ".pairs button",
    text: "This pair's CFL limit. Choose it to run the pair. “Weak” is slow growth at any time step.",
    link: "glossary#cfl-limit",
  },
  {
    title: "A resonance",
    selector: ".resonances button",
    text: "Shows this mode's field, and makes it the one that a study follows.",
    link: "methods/modes",
  },
  {
    title: "As k²",
    text: "Lists the eigenvalues themselves, in place of their square roots.",
    formula: tex`K\,u = k^2 M\,u`,
    link: "methods/modes",
  },
  {
    title: "Stages and tables",
    selector: 'figure[data-name="cell"] > .row button',
    text: "Turns to another stage of the time step, or to more of the cell's tables.",
    link: "working/cell",
  },
].map((topic) => ({ ...topic, isUnlisted: true }));

export const ANALYSIS_TOPICS: Topic[] = [
  ...TABS,
  ...STUDIES,
  ...DISPERSION,
  ...MEASURING,
  ...SWEEPS,
  ...SCHEMES,
  ...IN_FIGURES,
];
