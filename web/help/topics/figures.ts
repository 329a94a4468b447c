/** Help on each plot and table. */

import { FIGURE_NAMES, FIGURES, type FigureName } from "../../run/figures";
import type { Topic } from "../topic";

const tex = String.raw;

const IN_TIME = "Only the time-domain methods have it.";
const IN_TIME_2D = "Only the time-domain methods have it, in 2D.";
const WITH_PORT = "It needs a scene with a port.";
const WITH_WIRES = "It needs a wire antenna.";
const WITH_SCHEME = "Under Flux or Time stepper, choose Write your own.";

const ABOUT: Record<FigureName, Omit<Topic, "title"> & { title?: string }> = {
  error: {
    title: "Error against time",
    text: "The error in the energy norm as the run goes on. It grows as the computed wave loses amplitude, or drifts out of phase with the exact one. FETD counts only the scalar field, Ez or Hz.",
    formula: tex`\|e\| = \Big(\int \varepsilon\,|\delta\mathbf E|^2 + \mu\,|\delta\mathbf H|^2\Big)^{1/2}`,
    link: "glossary#error",
    needs: "It needs a time-domain method, and an exact solution.",
  },
  energy: {
    title: "Energy against time",
    text: "The field's energy as the run goes on. With no loss and no source, a fall is numerical dissipation and a lasting rise is instability.",
    formula: tex`W = \tfrac12\int \varepsilon\,|\mathbf E|^2 + \mu\,|\mathbf H|^2`,
    link: "glossary#energy",
    needs: IN_TIME,
  },
  "div-b": {
    title: "div B against time",
    text: "The largest divergence of B in any cell. Values near $10^{-14}$ are round-off.",
    formula: tex`\max_K\,|\nabla\cdot\mathbf B|`,
    link: "methods/mimetic",
    needs: "Set Show to div B, under a time-domain method that offers it.",
  },
  resonances: {
    text: "The lowest modes, each with its eigenvalue, and beneath it the exact one if that is known. One marked “no match” is near no exact mode, and may be spurious. Choose one to see its field.",
    formula: tex`K\,u = k^2 M\,u`,
    link: "methods/modes",
    needs: "Only the method for resonances has it.",
  },
  capacitances: {
    title: "Capacitance matrix",
    text: "The charge on each conductor when one is at 1 V and the rest are at 0. The matrix is symmetric, and each row sums to zero.",
    formula: tex`Q_i = \textstyle\sum_j C_{ij} V_j`,
    link: "glossary#capacitance",
    needs: "It needs electrostatics, with three or more conductors.",
  },
  pattern: {
    title: "Antenna pattern",
    text: "The gain in each direction round three planes. The angle runs from a plane's first axis towards its second, so in xz and yz the top of the plot is straight up. The net round the wires is the same pattern in 3D, with its radius in proportion to the far field.",
    formula: tex`G = 4\pi\,U(\theta, \phi)\,/\,P_{\text{in}}`,
    link: "methods/wires#impedance-and-gain",
    needs: WITH_WIRES,
  },
  current: {
    title: "Current or charge on the boundary",
    text: "What the method of moments solves for: the amplitude of the current along each wire or contour, or in statics the charge density. On a conducting cylinder the dashes are the Mie series. A surface current is normalised as H is, so a plane wave of amplitude 1 drives 2 on a flat mirror.",
    formula: tex`J = \textstyle\sum_n I_n f_n`,
    link: "methods/mom#basis-and-testing",
    needs: "Only the method of moments has it, in 2D and on wires.",
  },
  impedance: {
    title: "Impedance against frequency",
    text: "The resistance and the reactance at the first driven source, across a band. The antenna is resonant where the reactance crosses zero. A click on the plot tunes the scene to that frequency.",
    formula: tex`Z = V/I = R + jX`,
    link: "methods/wires#impedance-and-gain",
    needs: WITH_WIRES,
  },
  "parameter-sweep": {
    text: "A reading against a parameter. Each dot is a whole run of the scene's own method, on a mesh of its own. The upright line is the parameter's present value, and a click on the plot moves it.",
    formula: tex`Z_0(w),\quad w_{\min} \le w \le w_{\max}`,
    link: "parameters#sweeping-one",
    needs: "It needs a scene with a parameter. In Draw, any number can be made one.",
  },
  "transmission-line": {
    text: "The line's constants, from its capacitance $C$ and its capacitance $C_0$ with the dielectrics taken away. A symmetric pair has an odd mode, with its lines driven in opposition, and an even one.",
    formula: tex`Z_0 = \frac{1}{c\sqrt{C C_0}},\quad L = \frac{1}{c^2 C_0}`,
    link: "measurements#impedance-and-effective-permittivity",
    needs: "It needs electrostatics, with conductors that make a line or a pair.",
  },
  convergence: {
    title: "Convergence plot",
    text: "The error, or a quantity that is studied, at each level. For the error against $h$, the slope on logarithmic axes is the order, and the triangle has the expected slope. Choose a point to load its mesh.",
    formula: tex`\log\|e\| = p\,\log h + \log C`,
    link: "measurements#convergence-studies",
    needs: "Press Convergence study.",
  },
  levels: {
    title: "Table of levels",
    text: "Each level of the study, with the order observed between it and the one before. With no exact solution, the difference from the next level stands for the error.",
    formula: tex`p_k = \frac{\log(e_{k-1}/e_k)}{\log(h_{k-1}/h_k)}`,
    link: "measurements#convergence-studies",
    needs: "Press Convergence study.",
  },
  eigenvalues: {
    text: "Every mode of the scheme on a coarse mesh, over the time stepper's stability region. The run is stable while all lie inside it. A greater Courant number moves them outwards.",
    formula: tex`|R(\lambda\,\Delta t)| \le 1`,
    link: "measurements#stability",
    needs: IN_TIME,
  },
  limits: {
    text: "The largest stable Courant number for each pair of flux and time stepper. Choose an entry to run that pair.",
    formula: tex`C \le C_{\max}`,
    link: "glossary#cfl-limit",
    needs: "Only finite volumes have it.",
  },
  speed: {
    text: "Numerical dispersion: the phase velocity of a plane wave in the scheme, over the true one. One step multiplies the wave by $g$. Short waves stray most.",
    formula: tex`v = \frac{|\arg g|}{k\,\Delta t}`,
    link: "glossary#dispersion",
    needs: IN_TIME_2D,
  },
  damping: {
    text: "Numerical dissipation: the share of a plane wave's amplitude that is left after one period $T$. One step multiplies the wave by $g$.",
    formula: tex`|g|^{T/\Delta t}`,
    link: "measurements#dispersion",
    needs: IN_TIME_2D,
  },
  directions: {
    title: "Speed by direction",
    text: "Numerical anisotropy: the error in a plane wave's speed, against its direction across the mesh. A circle would be the same error in every direction.",
    formula: tex`v(\theta)/c - 1`,
    link: "measurements#dispersion",
    needs: IN_TIME_2D,
  },
  branches: {
    text: "The dispersion diagram: frequency against wavenumber for every mode of the scheme. One branch follows the true wave.",
    formula: tex`\omega = c\,k\ \text{for the true wave}`,
    link: "measurements#dispersion",
    needs: "It needs a time-domain method in 2D. Then press Show every branch.",
  },
  reflection: {
    text: "The reflection coefficient at the driven port, from the forward and the backward wave in front of it. In time it is greyed until it has settled.",
    formula: tex`|\Gamma| = |b/a|`,
    link: "measurements#waves",
    needs: WITH_PORT,
  },
  sweep: {
    text: "The wave $b_i$ that leaves each port, for a wave $a_j$ into the driven one, across a band; or the reflectance and transmittance of a plane wave, or its backscatter. Lines are from the frequency domain, and dots from one pulse in time. Choose a point to see its field.",
    formula: tex`20\log_{10}|S_{ij}|,\quad S_{ij} = b_i/a_j`,
    unit: "dB",
    link: "glossary#s-parameters",
    needs: "It needs a scene with a port or a plane wave.",
  },
  smith: {
    text: "The complex reflection coefficient across the band, over circles of constant resistance and reactance. The centre is a perfect match.",
    formula: tex`\Gamma = \frac{z - 1}{z + 1}`,
    link: "glossary#s-parameters",
    needs: "It needs a scene with a port. Then press Sweep.",
  },
  incidence: {
    text: "What the open end of a guide reflects, against the angle $\\theta$ at which the guide's mode meets it. The mode is two plane waves, which turn towards grazing as the frequency falls to the cut-off.",
    formula: tex`\sin\theta = f_c / f`,
    unit: "dB",
    link: "how-to/boundary-reflection",
    needs: "It needs a lone port, whose guide runs straight to an open end. Then press Sweep.",
  },
  pml: {
    text: "The echo from the PML: the largest difference, along its inner face, from the same run in a domain too large to echo, over the largest field there.",
    formula: tex`20\log_{10}\frac{\max|u - u_{\text{ref}}|}{\max|u_{\text{ref}}|}`,
    unit: "dB",
    link: "methods/open-boundaries",
    needs: "It needs a scene with a PML. Then turn on Measure reflection.",
  },
  "far-field": {
    text: "The pattern far away, by a near-to-far-field transformation. Under a plane wave it is the 2D radar cross-section, or scattering width, over the wavelength. Otherwise it is the directivity.",
    formula: tex`\sigma_{\text{2D}} = \lim_{r\to\infty} 2\pi r\,\frac{|E^{\text{s}}|^2}{|E^{\text{i}}|^2}`,
    unit: "dB",
    link: "glossary#radar-cross-section",
    needs: "It needs a source, with free space and open boundaries round it.",
  },
  line: {
    text: "The field along a line, beside the exact solution if there is one.",
    unit: "That of the field, against distance along the line",
    link: "measurements#waves",
    needs: "Press Draw a line, in the Measure tab.",
  },
  probes: {
    text: "The field at each probe: against time, as a phasor, or as one value.",
    unit: "That of the field",
    link: "measurements#waves",
    needs: "Press Place probes, in the Measure tab.",
  },
  spectrum: {
    text: "The Fourier transform of each probe's record, under a Hann window $w$. A cavity's peaks are its resonances, and a longer run makes them sharper.",
    formula: tex`\Big|\int w(t)\,u(t)\,e^{-j\omega t}\,dt\Big|`,
    link: "measurements#waves",
    needs: "It needs a time-domain method. Then press Place probes, in the Measure tab.",
  },
  components: {
    text: "The norm of each component, over the whole field's. One that should be zero shows how far the mesh mixes them.",
    formula: tex`\|u_i\|\,/\,\|u\|`,
    link: "measurements",
    needs: "Only 3D scenes have it.",
  },
  update: {
    title: "One cell and its update",
    text: "One cell, large, beside the sums that change its values, with the solver's numbers in them. Point at a term to light its face, or at a face to light its term. In 3D, drag to turn it.",
    unit: "The scene's own, with c = 1",
    link: "working/cell",
    needs:
      "Every time-domain method has it, and so have Poisson's equation and the scalar and mimetic resonances.",
  },
  stencil: {
    title: "A flux's stencil",
    text: "Where the two values on an edge come from. Each cell that has a part in one is shaded, and labelled with its weight. The flux then makes one value of the two.",
    formula: tex`q_L = \textstyle\sum_j w_j\,q_j`,
    link: "working/cell#a-fluxs-stencil",
    needs: "Finite volumes have it, in 2D.",
  },
  cell: {
    title: "A cell's tables",
    text: "The numbers that the method works with in one cell, such as its fluxes or its element matrices. They are there to check a calculation by hand.",
    unit: "The scene's own, with c = 1",
    link: "working/cell",
  },
  "time-line": {
    text: "E and H at their time levels, with the arrows of each stage of a step. Step takes one stage at a time, and after the last the solver moves on. Each pane has a line of its own.",
    unit: "Time steps",
    link: "working/time",
    needs: IN_TIME,
  },
  assembly: {
    title: "Assembly, step by step",
    text: "Step adds one element's matrix and load to the global ones. Then the Dirichlet conditions go in, and the system is solved. A click on a node raises its hat function.",
    formula: tex`K = \textstyle\sum_e K^e, \qquad K^e_{ij} = \int_e \varepsilon\,\nabla w_i\cdot\nabla w_j`,
    link: "working/assembly",
    needs:
      "Poisson's equation, finite elements in time and the scalar basis of resonances have it.",
  },
  operators: {
    title: "The discrete operators",
    text: "The numbered, oriented mesh with its dual, and the matrices GRAD, CURL and DIV on it. Their products are exactly zero. Then come the inner products, the adjoint curl, and the matrix of a step.",
    formula: tex`\mathrm{CURL}\,\mathrm{GRAD} = 0, \qquad \mathrm{DIV}\,\mathrm{CURL} = 0`,
    link: "working/operators",
    needs: "The mimetic method has it, and so has the mimetic basis of resonances.",
  },
  matrix: {
    title: "Matrix and sparsity pattern",
    text: "The method's matrices. A small one shows its numbers. A large one shows positive entries in red and negative ones in blue, and its numbers once you zoom in. A click on a row lights its unknowns on the mesh.",
    formula: tex`K_{ij} \ne 0 \ \Rightarrow\ \phi_i \text{ and } \phi_j \text{ overlap}`,
    link: "working/assembly#reading-a-matrix",
    needs: "Under the mimetic method it is called Operators.",
  },
  formulas: {
    text: "The scheme's formulas, and what to expect of it. The key M puts the card on the stage, and in projector mode brings the rest of the method's controls with it.",
    unit: "The scene's own, with c = 1",
    link: "lecturers#in-the-room",
  },
  quality: {
    title: "Triangle quality",
    text: "How many triangles have each quality, from the inradius $r$ and the circumradius $R$. An equilateral triangle has 1, and a sliver nearly 0.",
    formula: tex`q = 2r/R`,
    link: "glossary#mesh-quality",
    needs: "Press Watch the mesher, under Mesh.",
  },
  editor: {
    text: "A flux or a Runge-Kutta method of your own. It runs as you type it, and must be linear in the fields.",
    unit: "Formulas, and a Butcher tableau",
    link: "scenes#a-scheme-of-your-own",
    needs: WITH_SCHEME,
  },
  report: {
    text: "Your scheme beside the built-in ones, on the unit square's lowest mode. A consistent flux is exact when both sides hold the same field, and a conservative one is the same from both sides of an edge. The rest are measured: orders, error, CFL limit, dispersion and cost.",
    unit: "The cost is in ns, for a cell and a step",
    link: "measurements#the-report-card",
    needs: WITH_SCHEME,
  },
  region: {
    text: "The values of $z = \\lambda\\,\\Delta t$ for which your time stepper lets no mode grow. An undamped wave lies on the imaginary axis.",
    formula: tex`|R(z)| \le 1`,
    link: "measurements#stability",
    needs: "Under Time stepper, choose Write your own.",
  },
};

export const FIGURE_TOPICS: Topic[] = FIGURE_NAMES.map((name) => ({
  // The sweep's topic has the name that most readers will look for.
  title: name === "sweep" ? "S-parameters" : FIGURES[name].title,
  selector: `figure[data-name="${name}"]`,
  // Opening the mesher's figure would start the mesher, whatever the mesh.
  ...(name !== "quality" && { place: { figure: name } }),
  ...ABOUT[name],
}));
