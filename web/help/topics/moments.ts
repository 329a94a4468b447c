/** Help on the method of moments: its settings, its readouts and the table of wires. */

import { sharing, type Topic, UNITS } from "../topic";

const tex = String.raw;

const READOUT = ".readouts > div";
const WITH_WIRES = "It needs a wire antenna. Choose one under Scene, or New wire antenna.";

const SETTINGS: Topic[] = [
  {
    title: "Equation",
    text: "The integral equation on closed conductors. The electric-field (EFIE) and magnetic-field (MFIE) equations each fail at frequencies where the conductor's inside would resonate. Their mean, the combined-field equation (CFIE), never does.",
    formula: tex`\mathrm{CFIE} = \tfrac12\,\mathrm{EFIE} + \tfrac12\,\eta\,\mathrm{MFIE}`,
    link: "methods/mom#the-integral-equations",
  },
  {
    title: "Testing",
    text: "How the integral equation becomes a matrix. Point matching makes it hold at each element's middle, with a pulse on each. Galerkin's method makes it hold in the mean, weighted by each basis function, and is more accurate for as many unknowns.",
    formula: tex`Z_{mn} = \langle w_m, L f_n\rangle`,
    link: "methods/mom#basis-and-testing",
  },
];

const READOUTS: Topic[] = [
  {
    title: "Input impedance",
    text: "The voltage across the first driven source's gap over the current through it, with every source on. A positive reactance is inductive. Beneath is the voltage standing wave ratio (VSWR) on a line of 50 Ω.",
    formula: tex`Z = V/I = R + jX`,
    unit: "Ohms",
    link: "methods/wires#impedance-and-gain",
    needs: WITH_WIRES,
  },
  {
    title: "Gain",
    text: "The greatest radiation intensity $U$, over that of an isotropic antenna with the same input power. Power that the loads absorb lowers it, and a mismatch does not.",
    formula: tex`G = 10\log_{10}(4\pi\,U_{\max}/P_{\text{in}})`,
    unit: "dBi",
    link: "methods/wires#impedance-and-gain",
    needs: WITH_WIRES,
  },
  {
    title: "Condition number",
    names: ["Condition"],
    text: "How much the dense matrix can magnify an error. Under the EFIE or the MFIE it soars near an interior resonance. In 3D it is given under the picture of the matrix.",
    formula: tex`\kappa = \|Z\|\,\|Z^{-1}\|`,
    link: "methods/mom#interior-resonances",
    needs: "Only the method of moments has it, in 2D.",
  },
  {
    title: "Current's error",
    text: "The distance between the computed surface current and the Mie series', as a share of the latter. It can be large at an interior resonance while the field outside is still right.",
    formula: tex`\|J_h - J\|\,/\,\|J\|`,
    link: "methods/mom#interior-resonances",
    needs: "It needs the method of moments, and a conducting cylinder under a plane wave.",
  },
  {
    title: "Segments and panels",
    names: ["Segments", "Panels"],
    selector: READOUT,
    text: "How many elements the boundaries or the wires are cut into. Nothing else is meshed, but each acts on every other: the matrix's memory grows as $N^2$, and the time to solve it as $N^3$.",
    formula: tex`N \propto 1/h\ \text{for segments},\quad 1/h^2\ \text{for panels}`,
    link: "methods/mom#the-matrix",
    needs: "Only the method of moments has them.",
  },
];

const IN_TABLE = ".wire-table :is(input, button, summary)";

const TABLE = sharing({ place: { tab: "draw" }, needs: WITH_WIRES }, [
  {
    title: "Add a wire",
    names: ["+ Wire"],
    text: "Adds a copy of the last wire, a fifth of a wavelength along x from the others. Wires are joined where their points meet.",
    link: "methods/wires#the-wire-table",
  },
  {
    title: "Add a point",
    names: ["+ Point"],
    text: "Adds a point at the wire's end, where it can then bend. A wire whose last point is its first is a loop.",
    link: "methods/wires#the-wire-table",
  },
  {
    title: "A wire's points",
    names: [/^Wire \d+, point \d+ [xyz]$/, /^\d+ points$/],
    selector: IN_TABLE,
    text: "A wire runs straight from each point to the next. A coordinate may be a number, an amount such as 25 cm, or a formula in the parameters.",
    unit: UNITS.length,
    link: "methods/wires#the-wire-table",
  },
  {
    title: "A wire's radius",
    names: ["Radius"],
    selector: IN_TABLE,
    text: "The wire must be thin: far thinner than a wavelength, and with segments at least two radii long. The picture draws it thicker, so that its colour can be seen.",
    unit: UNITS.length,
    link: "methods/wires#limits",
  },
  {
    title: "Ground",
    text: "A perfectly conducting plane at z = 0. The wires must stand above it, and one with a point on it is joined to it.",
    link: "methods/wires#the-thin-wire-equation",
  },
  {
    title: "Voltage source",
    names: ["+ Source"],
    text: "Adds a voltage across a gap in a wire. The picture marks it with a ring and a V. All the sources share one frequency.",
    link: "methods/wires#sources-and-loads",
  },
  {
    title: "Place of a source or a load",
    names: [/^(Source|Load) \d+ [xyz]$/],
    text: "The source or the load is put at the place on a wire that is nearest to this point.",
    unit: UNITS.length,
    link: "methods/wires#sources-and-loads",
  },
  {
    title: "Volts",
    text: "The peak voltage across the gap. A source of 0 V is a short circuit.",
    unit: "Volts",
    link: "methods/wires#sources-and-loads",
  },
  {
    title: "Gap",
    text: "The length of wire across which the voltage is applied. It does not shrink with the segments, so the reactance converges. Type 0 for the default, a fiftieth of the wavelength.",
    unit: UNITS.length,
    link: "methods/wires#sources-and-loads",
  },
  {
    title: "Load",
    names: ["+ Load"],
    text: "Adds a resistor, an inductor and a capacitor in series with a wire. The picture marks it with a square and a Z.",
    link: "methods/wires#sources-and-loads",
  },
  {
    title: "A load's R, L and C",
    names: ["R", "L", "C"],
    selector: IN_TABLE,
    text: "The load's resistance, inductance and capacitance. Each takes a unit, as in 10 nH or 2 pF, and 0 leaves it out. L and C need a scene with a unit of length.",
    formula: tex`Z = R + j\omega L + 1/(j\omega C)`,
    unit: "Ohms, henries and farads",
    link: "methods/wires#sources-and-loads",
  },
  {
    title: "Remove from the antenna",
    names: [/^Remove (wire|point|source|load) \d/],
    text: "Removes this wire, point, source or load. An antenna keeps at least one wire and one source.",
    link: "methods/wires#the-wire-table",
    isUnlisted: true,
  },
]);

const FILES: Topic[] = [
  {
    title: "NEC-2 deck",
    text: "Saves the wires, ground, sources and loads as cards that nec2c and other NEC-2 programs run.",
    link: "methods/wires#nec-2-decks",
    needs: "Open Share and save, with a wire antenna on show.",
  },
  {
    title: "Current or charge as CSV",
    names: ["Current (CSV)", "Charge (CSV)"],
    text: "Saves the current's phasor, or the charge density, at the middle of each segment.",
    link: "methods/mom#basis-and-testing",
    needs: "Open Share and save, under the method of moments.",
  },
];

export const MOMENT_TOPICS: Topic[] = [...SETTINGS, ...READOUTS, ...TABLE, ...FILES];
