/** Terms that lead to one another in the search, as textbooks differ in their words. */

const SYNONYMS: string[][] = [
  ["CFL", "Courant number", "Courant-Friedrichs-Lewy", "stability limit", "time step size"],
  ["RCS", "radar cross-section", "scattering width", "echo width", "far field", "Mie"],
  ["RCS", "radar cross-section", "scattering and antennas"],
  ["far field", "radiation pattern", "directivity", "NTFF"],
  ["ABC", "absorbing boundary", "Silver-Müller", "radiation condition", "Mur", "open boundary"],
  ["PML", "perfectly matched layer", "matched layer", "open boundary"],
  ["Laplace", "Poisson", "electrostatics", "electrostatic"],
  ["FDTD", "Yee", "finite differences", "finite-difference time-domain", "mimetic differences"],
  ["FEM", "finite elements", "finite element", "FETD"],
  ["FVTD", "FVM", "finite volumes", "finite volume"],
  ["DG", "DGTD", "discontinuous Galerkin"],
  ["MoM", "method of moments", "BEM", "boundary elements", "integral equation", "Harrington"],
  ["EFIE", "MFIE", "CFIE", "PMCHWT", "integral equation"],
  ["wire antenna", "thin wires", "NEC", "NEC-2", "nec2c", "aerial", "Pocklington"],
  ["input impedance", "feed impedance", "driving-point impedance", "VSWR", "SWR"],
  ["voltage source", "delta gap", "feed point"],
  ["point matching", "collocation"],
  ["Helmholtz", "frequency domain", "time-harmonic", "phasor"],
  ["permittivity", "dielectric constant", "epsilon", "refractive index"],
  ["permeability", "mu"],
  ["conductivity", "sigma", "lossy", "resistivity"],
  ["PEC", "perfect electric conductor", "electric wall"],
  ["PMC", "perfect magnetic conductor", "magnetic wall"],
  ["boundary condition", "BC", "walls"],
  ["Dirichlet", "fixed potential", "voltage"],
  ["Neumann", "insulating", "natural boundary"],
  ["Nédélec", "edge elements", "Whitney", "vector elements"],
  ["resonances", "resonance", "eigenmodes", "eigenfrequency", "eigenproblem"],
  ["spurious", "false modes", "parasitic"],
  ["S-parameters", "scattering parameters", "S11", "S21", "return loss", "insertion loss"],
  ["unknowns", "DOF", "degrees of freedom"],
  ["mesh size", "grid spacing", "element size", "resolution", "h-refinement"],
  ["degree", "polynomial order", "p-refinement"],
  ["order of convergence", "convergence rate", "order of accuracy"],
  ["adapt", "adaptive", "AMR"],
  ["extrapolated value", "Richardson"],
  ["dispersion", "phase velocity", "phase error", "wave speed"],
  ["damping", "dissipation", "numerical diffusion"],
  ["time stepper", "time integrator", "Runge-Kutta"],
  ["waveguide", "guides", "WR-90", "guide mode"],
  ["spectrum", "FFT", "Fourier transform"],
  ["polarisation", "polarization"],
  ["colour", "color"],
];

/** Text as words in lower case, with no accents, so that "Muller" finds "Müller". */
export function wordsOf(text: string): string[] {
  const plain = text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.match(/[\p{L}\p{N}]+/gu) ?? [];
}

const phrase = (text: string): string => ` ${wordsOf(text).join(" ")} `;

const PHRASES = SYNONYMS.map((terms) => terms.map(phrase));

/** The other names for any terms that a text uses. */
export function synonymsIn(text: string): string {
  const whole = phrase(text);
  return PHRASES.filter((terms) => terms.some((term) => whole.includes(term)))
    .flat()
    .join("");
}
