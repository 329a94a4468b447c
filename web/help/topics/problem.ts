/** Help on what is being solved. */

import { sharing, type Topic, UNITS } from "../topic";

const tex = String.raw;

export const PROBLEM_TOPICS: Topic[] = [
  {
    title: "Scene",
    text: "The problem to solve: a domain, its materials, boundary conditions and sources, with a method to start from. New problem, at the top of the list, gives an empty one to draw in.",
    link: "scenes",
  },
  {
    title: "Mode numbers",
    names: [/^Mode [mnp]$/],
    text: "The cavity mode that the run starts from, which is also its exact solution. In an $a \\times b$ rectangle, $m$ and $n$ count the half-waves along x and y. In a disc, $m$ is the azimuthal order, and $n$ picks the root of the Bessel function $J_m$ (TM) or of $J_m'$ (TE). In 3D, $p$ counts the half-waves along z.",
    formula: tex`k_{mn} = \pi\sqrt{(m/a)^2 + (n/b)^2}`,
    link: "scenes#exact-solutions",
    needs: "It needs a scene that starts from a cavity mode, and a time-domain method.",
  },
  {
    title: "Frequency",
    names: ["Frequency", "Sources' frequency"],
    text: "The frequency at which the sources are driven. A higher one has a shorter wavelength, and so needs a finer mesh.",
    formula: tex`f = c/\lambda`,
    unit: "Hz with a prefix, such as 10 GHz, once the scene has a unit of length",
    link: "scenes#si-units",
    place: { fold: "Problem" },
    needs: "It needs a source, and either the frequency-domain method or a unit of length.",
  },
  {
    title: "Charge",
    text: "The source $\\rho$ in Poisson's equation: the charge density over ε₀, as a formula in x and y. With none, it is Laplace's equation.",
    formula: tex`-\nabla\cdot(\varepsilon_r \nabla u) = \rho`,
    link: "methods/poisson",
    needs: "Only the method for electrostatics has it.",
  },
  ...sharing({ place: { fold: "Problem" } }, [
    {
      title: "Polarisation",
      text: "In 2D, Maxwell's equations fall into two independent sets. TM has E out of the plane, and TE has H out of the plane.",
      formula: tex`\text{TM}: (E_z, H_x, H_y)\qquad \text{TE}: (H_z, E_x, E_y)`,
      link: "methods/equations#tm-and-te",
      needs: "Electrostatics and 3D scenes have none.",
    },
    {
      title: "Boundary condition",
      names: ["Boundary condition", "Its boundary condition", "Other walls", /^Wall “/],
      text: "PEC and PMC are perfect electric and magnetic conductors. The Silver-Müller ABC absorbs a wave that meets it head on, and a PML absorbs at any angle. Periodic joins opposite sides. In electrostatics, Dirichlet fixes the potential, Neumann lets no flux through, and a floating conductor has no net charge.",
      formula: tex`\text{PEC}: \mathbf n\times\mathbf E = 0\qquad \text{PMC}: \mathbf n\times\mathbf H = 0`,
      link: "methods/equations#boundary-conditions",
    },
    {
      title: "Potential",
      names: ["Potential", "Wall potential"],
      text: "The value $g$ of a conductor's Dirichlet condition: a number, or a formula in x and y.",
      formula: tex`u = g \ \text{on the conductor}`,
      unit: "Volts",
      link: "methods/poisson",
      needs: "It needs electrostatics, and a Dirichlet boundary condition.",
    },
    {
      title: "Initial field",
      names: [/^Initial [EH][xyz]$/],
      text: "One component of the field at t = 0, as a formula in x, y and z. A component that is left empty is zero.",
      formula: tex`\text{such as}\quad \exp\big({-100}\,(x^2 + y^2)\big)`,
      link: "scenes#formulas",
      needs: "Only the time-domain methods have it.",
    },
    {
      title: "Exact solution",
      names: [/^Exact ([EH][xyz]|Potential)$/],
      text: "One component of the exact solution, as a formula in x, y, z and t. The error is measured against it. Nothing checks that it solves the problem.",
      formula: tex`\text{such as}\quad \sin(\pi x)\sin(\pi y)\cos(\sqrt2\,\pi t)`,
      link: "scenes#exact-solutions",
      needs: "The time-domain methods and electrostatics have it.",
    },
    {
      title: "Time at which studies compare",
      text: "The end time. Each level of a convergence study runs to it, so that errors are compared at one time. The run on screen goes on past it.",
      unit: UNITS.time,
      link: "measurements#convergence-studies",
      needs: "Only the time-domain methods have it.",
    },
    {
      title: "Unit of length",
      text: "What a length of 1 stands for. With none, units are normalised so that c = 1. With one, readouts are in SI units, and you can type values such as 10 GHz and 2 ns.",
      link: "scenes#si-units",
    },
    {
      title: "Title",
      text: "The scene's name. It stands above the field, and names the files that are saved.",
      unit: "Plain text",
      link: "scenes",
    },
  ]),
];
