/** Help on the choice of method, and on each method's settings. */

import { sharing, type Topic, UNITS } from "../topic";

const tex = String.raw;

export const METHOD_TOPICS: Topic[] = [
  {
    title: "Method",
    text: "How Maxwell's equations are discretised. Time-domain methods step the fields forward; the others solve one linear system or eigenproblem. If the mesh or a boundary condition must change to suit a method, the page says so.",
    formula: tex`\mu\,\partial_t \mathbf H = -\nabla\times\mathbf E,\quad \varepsilon\,\partial_t \mathbf E = \nabla\times\mathbf H - \sigma\mathbf E - \mathbf J`,
    link: "methods/equations#choosing-a-method",
  },
  {
    title: "Flux",
    text: "The numerical flux gives one value of the field on an edge, from the cells on its two sides. Godunov's upwind flux is of first order and damps the wave. MUSCL, Truly upwind and Geometrical reconstruct a slope first, and are of second order. The centred flux takes the mean, and damps nothing.",
    formula: tex`q_{\text{edge}} = q + \nabla q\cdot(\mathbf x_{\text{edge}} - \mathbf x_{\text{cell}})\quad\text{(MUSCL)}`,
    link: "methods/fvtd#the-numerical-flux",
  },
  {
    title: "Barth-Jespersen limiter",
    text: "Scales down MUSCL's slope until no edge value lies outside the range of the cell and its neighbours. It stops overshoots at a jump, but also flattens smooth peaks, which lowers the order.",
    formula: tex`q_{\text{edge}} = q + \phi\,\nabla q\cdot\Delta\mathbf x,\quad 0\le\phi\le1`,
    link: "glossary#limiter",
    needs: "Flux must be MUSCL.",
  },
  {
    title: "Weights at the nodes",
    text: "How the cells round a node are averaged to give its value. Linear weights are exact for a linear field. Distance weights go as one over the distance, and are not.",
    formula: tex`q_{\text{node}} = \textstyle\sum_k w_k q_k \big/ \sum_k w_k`,
    link: "methods/fvtd#reconstruction",
    needs: "Flux must be Truly upwind or Geometrical.",
  },
  {
    title: "Time stepper",
    text: "The time integrator. It has its own order of accuracy, and its own stability region, which sets the CFL limit. Euler is of first order; Lax-Wendroff, leapfrog and Crank-Nicolson of second; SSP-RK3 of third; RK4 of fourth.",
    formula: tex`\frac{du}{dt} = Lu,\quad u^{n+1} = R(\Delta t\,L)\,u^n`,
    link: "methods/time-stepping#the-steppers",
  },
  {
    title: "Courant number",
    text: "The time step, over the time that a wave takes to cross the smallest cell's inradius $r$. On a square grid that is twice $c\\Delta t/h$. For FDTD, and finite volumes in 1D, it is $c\\Delta t/h$ itself. At degree $p$, $f$ is $(p+1)(p+4)/4$ for DGTD and $p(p+1)/2$ for FETD. Otherwise it is 1. Past the CFL limit, which the red line marks, an explicit scheme is unstable and blows up.",
    formula: tex`\Delta t = \frac{C}{f(p)}\,\min_{\text{cells}} \frac{r}{v},\quad v = \frac{c}{\sqrt{\varepsilon_r\mu_r}}`,
    unit: UNITS.none,
    link: "methods/time-stepping#the-courant-number",
    needs: "Only the time-domain methods have it.",
  },
  {
    title: "Degree",
    text: "The degree $p$ of the polynomials in each cell. For a smooth field, each further degree adds one to the order of convergence, and two for a resonance. It also adds unknowns, and shortens an explicit time step.",
    formula: tex`\|e\|_{L^2} = O(h^{p+1})`,
    link: "glossary#degree",
  },
  {
    title: "Curved cells",
    text: "Lets the edges of cells follow a curved wall or interface. Straight edges solve on a polygon, which holds the order to 2 at any degree.",
    formula: tex`\text{gap between arc and chord} \approx h^2/(8R)`,
    link: "methods/meshes#curved-cells",
    needs: "The scene must have a curve, and Degree must be 2 or more.",
  },
  {
    title: "Upwinding",
    text: "The weight $a$ of the penalty on jumps between cells. At 1 the flux is upwind, and damps what the mesh cannot resolve. At 0 it is centred: energy is conserved, and an order may be lost. Brackets are jumps across an edge.",
    formula: tex`E^* - E = \tfrac12\big([E] + a\,[T]\big)`,
    link: "methods/dg#discretisation",
  },
  {
    title: "Newmark beta",
    text: "The weight of the new and old time levels in Newmark's method. From ¼ up it is stable for any time step. Below ¼ there is a CFL limit, and 0 gives central differences.",
    formula: tex`\bar u = \beta\,u^{n+1} + (1-2\beta)\,u^n + \beta\,u^{n-1}`,
    link: "methods/fetd#newmarks-method",
  },
  {
    title: "Carrier (angular frequency)",
    text: "Solves for the slowly varying envelope $P$ of a wave at this frequency, so the time step need not resolve its period. At 0 the field itself is solved for.",
    formula: tex`u = \operatorname{Re}\big(P\,e^{j\omega t}\big),\quad \omega = 2\pi c/\lambda`,
    link: "methods/fetd#the-envelope",
  },
  {
    title: "Alpha 1 and Alpha 2",
    names: [/^Alpha [12]$/],
    text: "How far into the time step each of the two curls is taken. (0, 1) is leapfrog, as in Yee's FDTD; (½, ½) is Crank-Nicolson; (1, 1) is backward Euler. If they add up to less than 1, every step is unstable.",
    formula: tex`u^{n+\alpha} = (1-\alpha)\,u^n + \alpha\,u^{n+1}`,
    link: "methods/mimetic#the-two-alphas",
  },
  {
    title: "Drop off-diagonal terms",
    text: "Keeps only the diagonals of the mass matrices, which leaves ordinary finite differences. On a Cartesian grid nothing changes. On a skewed grid the scheme no longer converges.",
    formula: tex`M \to \operatorname{diag} M`,
    link: "methods/mimetic#what-goes-wrong",
  },
  {
    title: "Diagonal inner products",
    text: "On triangles, takes each inner product as the ratio of a dual measure to a primal one, with the dual mesh through the circumcentres. A step then needs no solve, but the mesh must be Delaunay. Unticked, the inner products are Whitney's, which work on any triangles.",
    formula: tex`\frac{|\text{dual edge}|}{|\text{edge}|} = \frac{\cot a + \cot b}{2}`,
    link: "methods/mimetic#on-triangles",
  },
  {
    title: "Average materials",
    text: "Gives each of FDTD's samples the mean material over a cell round it, so that an interface can lie between the grid's lines. Unticked, each takes the material at its own place: the interface is staircased, and the order can fall to 1.",
    link: "methods/fdtd#materials",
  },
  ...sharing({ place: { fold: "PML" }, needs: "A boundary condition must be PML." }, [
    {
      title: "PML thickness",
      text: "How many cells deep the perfectly matched layer is. A thicker one grades its damping more gently from cell to cell, so the mesh reflects less.",
      unit: "Cells",
      link: "scenes#the-pmls-design",
    },
    {
      title: "PML grading",
      text: "The power $m$ of the depth by which the PML's damping grows. At 0 it jumps at the PML's face, and the mesh reflects the jump.",
      formula: tex`\sigma(x) = \sigma_{\max}\,(x/d)^m`,
      link: "scenes#the-pmls-design",
    },
    {
      title: "Design reflection",
      text: "The amplitude $R$ with which a wave at normal incidence would come back from the wall behind the PML, were there no mesh. A smaller one needs steeper damping, which the mesh itself reflects.",
      formula: tex`\sigma_{\max} = -\frac{(m+1)\ln R}{2d}`,
      link: "scenes#the-pmls-design",
    },
    {
      title: "Measure reflection",
      text: "Finds what the PML really sends back, in decibels, against the same run in a domain too large to echo.",
      link: "scenes#the-pmls-design",
    },
    {
      title: "Automatic PML",
      text: "Goes back to the thickness, grading and design reflection that suit the method.",
      link: "scenes#the-pmls-design",
      isUnlisted: true,
    },
  ]),
  {
    title: "Basis",
    text: "The functions from which a mode is built. Scalar nodal elements hold Ez or Hz. Nédélec (edge) elements hold the field in the plane, with its tangential part continuous. Vector nodal elements make all of it continuous, and give spurious modes. Mimetic uses the unknowns of mimetic differences, and is the only basis in 3D.",
    formula: tex`K\,u = k^2 M\,u`,
    link: "methods/modes#discretisation",
  },
  {
    title: "Resonances to find",
    text: "How many of the lowest eigenvalues are found. Modes of zero frequency are left out, and counted apart.",
    formula: tex`K\,u = k^2 M\,u,\quad 0 < k_1 \le k_2 \le \dots`,
    link: "methods/modes",
  },
];
