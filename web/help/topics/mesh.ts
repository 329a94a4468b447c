/** Help on the mesh's controls. */

import { sharing, type Topic, UNITS } from "../topic";

const tex = String.raw;

export const MESH_TOPICS: Topic[] = [
  {
    title: "Mesh size",
    text: "The length $h$ of a cell's edge. Halving it divides the error of a scheme of order $p$ by $2^p$, and in 2D makes four times as many cells. A wave needs about ten cells per wavelength or more, at degree 1.",
    formula: tex`\|e\| \approx C\,h^p`,
    unit: UNITS.length,
    link: "glossary#mesh-size",
  },
  {
    title: "Same h in every pane",
    text: "Makes Mesh size act on all the panes at once. Untick it to compare two meshes.",
    link: "lecturers",
    needs: "Press Compare first.",
  },
  ...sharing({ needs: "Only Poisson's equation and scalar modes can adapt." }, [
    {
      title: "Adapt the mesh",
      text: "Adaptive refinement. Each round solves, estimates the error $\\eta_K$ in each cell, marks the fewest cells that hold half of its square, and cuts them. It wins back the order that a sharp corner takes away.",
      formula: tex`\textstyle\sum_{K\ \text{marked}} \eta_K^2 \ge \tfrac12 \sum_K \eta_K^2`,
      link: "methods/adaptivity#a-round-of-adapting",
    },
  ]),
  ...sharing({ needs: "Tick Adapt the mesh, under Poisson's equation or scalar modes." }, [
    {
      title: "Up to unknowns",
      text: "Adapting stops at the first mesh with at least this many unknowns.",
      unit: "Degrees of freedom",
      link: "scenes#adapting",
    },
    {
      title: "Tolerance",
      text: "Adapting stops once the estimated error, as a share of the field, is this small.",
      formula: tex`\eta \,/\, \|u_h\|_E \le \text{tolerance}`,
      link: "scenes#adapting",
    },
  ]),
  ...sharing({ place: { fold: "Mesh" } }, [
    {
      title: "Kind of mesh",
      text: "DistMesh makes near-equilateral triangles that follow every wall. Structured and criss-cross meshes cut rectangles into triangles, and a jittered one moves their nodes at random. A fitted grid has quadrilaterals; a staircase has Cartesian cells, and turns curves into steps.",
      link: "scenes#mesh",
    },
    {
      title: "Shape of the grid",
      names: ["Shape"],
      text: "How the grid's nodes are displaced: not at all, smoothly by a sine, or at random. A random grid stays rough as it is refined, which can cost an order.",
      link: "scenes#mesh",
      needs: "Kind of mesh must be Fitted grid, as under mimetic differences.",
    },
    {
      title: "Distortion",
      text: "How far the grid's nodes are displaced. At 0 the grid is regular.",
      unit: UNITS.none,
      link: "scenes#mesh",
      needs: "It needs a fitted grid whose Shape is Sine or Random.",
    },
    {
      title: "Jitter",
      text: "How far each node may be moved at random. It shows whether a scheme owes its order to a regular mesh.",
      unit: "A share of the mesh size",
      link: "scenes#mesh",
      needs: "Kind of mesh must be Jittered.",
    },
    {
      title: "Edge length h",
      text: "The mesh size, for typing a value that the slider does not have. A structured mesh or a grid fits a whole number of cells between its walls, so its actual $h$ may differ a little.",
      unit: UNITS.length,
      link: "scenes#mesh",
      needs: "An imported mesh has none.",
    },
    {
      title: "Seed",
      text: "Chooses one of the random meshes. The same seed always gives the same mesh, and so the same numbers.",
      unit: "A whole number",
      link: "scenes#mesh",
      needs: "It needs a jittered mesh or a random grid.",
    },
    {
      title: "Relative edge length",
      text: "A formula $s(x, y)$ that grades the mesh, such as 1 + 4r. Edges are $h$ long where it is least.",
      formula: tex`h(x, y) = h\,\frac{s(x, y)}{\min s}`,
      link: "scenes#mesh",
      needs: "Kind of mesh must be DistMesh.",
    },
    {
      title: "Watch the mesher",
      names: ["Watch the mesher", "Watch again", "Back to the field"],
      text: "Replays DistMesh at work, in the field's place. Each edge is a spring that pushes its nodes apart, and edges flip to keep the mesh Delaunay.",
      link: "methods/meshes#distmesh",
      needs: "Kind of mesh must be DistMesh.",
    },
  ]),
  {
    title: "Iteration",
    text: "Which of DistMesh's steps is on show. Most of the movement is in the first few.",
    unit: "Steps of the mesher",
    link: "methods/meshes#distmesh",
    needs: "Press Watch the mesher, under Mesh.",
  },
];
