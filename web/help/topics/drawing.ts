/** Help on the editor. */

import { sharing, type Topic, UNITS } from "../topic";

const tex = String.raw;

const IN_DRAW = { tab: "draw" } as const;

const TOOLS = sharing(
  {
    place: IN_DRAW,
    needs: "Only 2D scenes can be drawn on. Wires have a table instead, and panels their JSON.",
  },
  [
    {
      title: "Kind of problem",
      text: "Which equations the drawing is for: waves, electrostatics or resonances. It chooses a method to suit, and keeps what has been drawn.",
      link: "start/first-drawing",
    },
    {
      title: "New problem",
      text: "Starts an empty domain to draw in. Undo, or the browser's Back, returns to this one.",
      link: "start/first-drawing",
    },
    {
      title: "Add a shape as",
      text: "What the next shape will be: a perfect conductor, a region of material, a hole in the domain, or more of the domain.",
      link: "start/first-drawing",
    },
    {
      title: "Add a shape",
      names: [/^Add an? (rectangle|disc|polygon|ellipse)$/],
      text: "Adds a rectangle, a disc, a polygon or an ellipse. Drag it and its handles, or type its numbers.",
      link: "scenes#shapes",
    },
    {
      title: "Sheet",
      names: ["+ Sheet"],
      text: "Adds a conductor of no thickness, such as a microstrip's strip or an iris.",
      link: "scenes#sheets",
    },
    {
      title: "Probe",
      names: ["+ Probe"],
      text: "Adds a point at which the field is recorded. The Measure tab shows what it reads.",
      link: "measurements#waves",
    },
    {
      title: "Selected",
      text: "The shape, source or probe whose numbers are shown beneath. A click on the drawing selects too.",
      link: "start/first-drawing",
    },
    {
      title: "Wall to set",
      text: "The part of the boundary whose condition is shown beneath. A click on a wall chooses it too.",
      link: "scenes#walls",
    },
    {
      title: "The scene as JSON",
      names: ["JSON"],
      text: "The whole scene as text, which takes effect as you type. The command line runs the same text.",
      unit: "The scene format",
      link: "scenes",
    },
    {
      title: "Undo and Redo",
      names: ["Undo", "Redo"],
      text: "Takes back the last change to the scene, or makes it again. The keys are Ctrl Z and Ctrl Shift Z.",
      link: "start/first-drawing",
    },
  ],
);

const SOURCES = sharing({ place: IN_DRAW, needs: "Kind of problem must be Waves, in 2D." }, [
  {
    title: "Point source",
    names: ["+ Point source"],
    text: "Adds a line current through a point, which radiates a cylindrical wave.",
    formula: tex`E_z \propto H_0^{(2)}(kr)`,
    link: "scenes#sources",
  },
  {
    title: "Plane wave",
    names: ["+ Plane wave"],
    text: "Adds an incident plane wave, for scattering. It needs an open boundary to come in by: an ABC or a PML.",
    formula: tex`E_z^{\text{i}} = A\,e^{-jk(x\cos\theta + y\sin\theta)}`,
    link: "scenes#sources",
  },
  {
    title: "Port",
    names: ["+ Port"],
    text: "Adds a port across a waveguide, and a PML on the wall behind it. It launches a mode, and reads what comes back. With an amplitude of 0 it only listens.",
    link: "scenes#sources",
  },
  {
    title: "Current",
    names: ["+ Current"],
    text: "Adds a current density that you give as a formula in x, y and t.",
    link: "scenes#sources",
    needs: "It needs a time-domain method, in 2D.",
  },
]);

const MATERIALS = sharing({ place: IN_DRAW, needs: "In Draw, add or select a material." }, [
  {
    title: "Permittivity",
    text: "The material's relative permittivity, or dielectric constant: 1 in vacuum, and about 4.4 in FR-4. A greater one slows a wave and shortens it.",
    formula: tex`\mathbf D = \varepsilon_r \varepsilon_0 \mathbf E,\quad v = c/\sqrt{\varepsilon_r \mu_r}`,
    unit: UNITS.none,
    link: "glossary#permittivity",
  },
  {
    title: "Permeability",
    text: "The material's relative permeability: 1 unless it is magnetic.",
    formula: tex`\mathbf B = \mu_r \mu_0 \mathbf H`,
    unit: UNITS.none,
    link: "glossary#permeability",
  },
  {
    title: "Conductivity",
    text: "The material's conductivity, which makes it lossy. In a good conductor a wave dies within a few skin depths $\\delta$.",
    formula: tex`\mathbf J = \sigma\mathbf E,\quad \delta = \sqrt{2/(\omega\mu\sigma)}`,
    unit: "S/m once the scene has a unit; otherwise S/m × 376.7 Ω × the unit of length in metres",
    link: "glossary#conductivity",
  },
]);

const OF_SOURCES = sharing({ place: IN_DRAW, needs: "In Draw, add or select a source." }, [
  {
    title: "Wavelength",
    text: "The source's wavelength in vacuum. In a material it is shorter.",
    formula: tex`\lambda = c/f`,
    unit: UNITS.length,
    link: "scenes#sources",
  },
  {
    title: "Amplitude",
    text: "The peak field of a plane wave or a port's mode, or the total current of a point source.",
    unit: "Normalised, with the impedance of vacuum as 1",
    link: "scenes#sources",
  },
  {
    title: "Phase",
    names: ["Phase (°)"],
    text: "The source's phase. A steady step in phase along an array steers its beam.",
    unit: "Degrees",
    link: "scenes#sources",
  },
  {
    title: "A single pulse",
    names: ["A single pulse", "Periods in the pulse"],
    text: "Sends one Gaussian burst in place of a continuous wave. The fewer its periods, the wider its band.",
    unit: "Periods of the source",
    link: "scenes#sources",
  },
  {
    title: "Half-waves across",
    text: "The port's mode: the number $m$ of half-waves across a guide of width $a$. It travels only at wavelengths shorter than its cut-off.",
    formula: tex`\lambda_c = 2a/m\ \text{in vacuum}`,
    link: "scenes#sources",
    needs: "In Draw, add or select a port.",
  },
]);

const UNLISTED: Topic[] = [
  {
    title: "Coordinates",
    names: [/^(Centre|At|From|To|Min|Max|Corner \d+) [xy]$/],
    text: "Where the point is, with x to the right and y upwards. A rectangle's two corners may be typed in any order.",
    unit: UNITS.length,
    link: "scenes#shapes",
  },
  {
    title: "Radius",
    names: [/^Radius( [12])?$/],
    text: "A disc's radius, or one of an ellipse's two semi-axes.",
    unit: UNITS.length,
    link: "scenes#shapes",
  },
  {
    title: "Angle",
    names: ["Angle (degrees)"],
    text: "The direction in which a plane wave travels, or that of an ellipse's first axis.",
    unit: "Degrees anticlockwise from the x axis",
    link: "scenes#sources",
  },
  {
    title: "Along",
    text: "The direction of the source's current. It is a magnetic current if the polarisation has no E in that direction.",
    link: "scenes#sources",
  },
  {
    title: "Current density",
    names: [/^J[xyz]$/],
    text: "One component of the impressed current density, as a formula in x, y and t.",
    formula: tex`\varepsilon\,\partial_t \mathbf E = \nabla\times\mathbf H - \mathbf J`,
    link: "scenes#formulas",
  },
  {
    title: "Fill a group",
    names: [/^Fill “/],
    text: "Gives a material to this physical group of the imported mesh.",
    link: "files",
  },
  {
    title: "Handle",
    selector: ".grip",
    text: "Drag it, or use the arrow keys, to move or reshape the thing that it belongs to. It stays still along an axis on which a formula in the parameters places it.",
    link: "start/first-drawing",
  },
  { title: "Drop", text: "Removes this corner.", link: "scenes#shapes" },
  { title: "Delete", text: "Removes the selected thing.", link: "start/first-drawing" },
  {
    title: "Done",
    text: "Closes the editor, and shows the results. Every change has already been made.",
    link: "start/first-drawing",
  },
].map((topic) => ({ ...topic, isUnlisted: true }));

export const DRAWING_TOPICS: Topic[] = [
  {
    title: "Draw",
    text: "Opens the editor, to add or move conductors, materials, sources and probes. The scene is solved again after each change.",
    link: "start/first-drawing",
    needs: "Only 2D scenes can be drawn on.",
  },
  ...TOOLS,
  ...SOURCES,
  ...MATERIALS,
  ...OF_SOURCES,
  ...UNLISTED,
];
