/** The chosen scheme's formulas, and a sentence on what to expect of it. */

import type { JSX } from "preact";
import type { Basis, Flux, Method, Stepper } from "../generated/types";
import { description } from "../run/engine";
import { alphaStop } from "../scene/names";
import { paneScene } from "../scene/store";
import { Maths } from "../ui/Maths";

const tex = String.raw;

/** A formula, and its sentence. */
type Account = [string, string];

function flux(name: Flux, isSolid: boolean): Account {
  const accounts: Record<Flux, Account> = {
    godunov: [
      tex`q_{\text{face}} = q`,
      "Upwinding the cell's own value is of first order, and soon damps any wave.",
    ],
    muscl: [
      tex`q_{\text{face}} = q + \nabla q\cdot(\mathbf x_{\text{face}} - \mathbf x_{\text{cell}})`,
      "A fitted gradient gives second order, with little damping.",
    ],
    centred: [
      tex`q^* = \tfrac12(q_L + q_R)`,
      "It damps nothing, but converges only on regular meshes.",
    ],
    "truly-upwind": [
      isSolid
        ? tex`q_{\text{face}} = q + \tfrac14\big(\tfrac{q_a + q_b + q_c}3 - q_o\big)`
        : tex`q_{\text{face}} = q + \tfrac13\big(\tfrac{q_a + q_b}2 - q_o\big)`,
      "A slope from the nodes' values gives second order.",
    ],
    geometric: [
      tex`q_{\text{face}} = q + \tfrac1${isSolid ? 3 : 2}(q - q_o)`,
      "Extrapolating from the opposite node is of second order, but needs a shorter step.",
    ],
  };
  return accounts[name];
}

const STEPPERS: Record<Stepper, Account> = {
  euler: [tex`q^+ = q + \Delta t\,Lq`, "First order; only Godunov damps enough to keep it stable."],
  "lax-wendroff": [
    tex`q^+ = q + \Delta t\,L\big(q + \tfrac{\Delta t}2 Lq\big)`,
    "Predict half a step, then correct: the two-stage midpoint rule, not the one-step scheme of this name.",
  ],
  leapfrog: [
    tex`\begin{aligned}H^{n+1/2} &= H^{n-1/2} + \Delta t\,L_H\\ E^{n+1} &= E^n + \Delta t\,L_E\end{aligned}`,
    "E and H take turns. With the centred flux, energy is exact.",
  ],
  "ssp-rk3": [
    tex`\begin{aligned}v &= \tfrac34 q + \tfrac14 (1 + \Delta t L)^2 q\\ q^+ &= \tfrac13 q + \tfrac23(1 + \Delta t L)v\end{aligned}`,
    "Third order, from three Euler steps, and stable with every flux.",
  ],
  rk4: [
    tex`q^+ = q + \tfrac{\Delta t}6(k_1 + 2k_2 + 2k_3 + k_4)`,
    "Fourth order, and stable with every flux.",
  ],
};

const BASES: Record<Basis, Account> = {
  scalar: [
    tex`-\nabla^2 u = k^2 u`,
    "Linear elements approach each resonance from above, at second order.",
  ],
  edge: [
    tex`\mathbf N_{ij} = w_i\nabla w_j - w_j\nabla w_i`,
    "Only the tangential field is continuous, so gradients get exactly zero frequency and no mode is false.",
  ],
  "vector-nodal": [
    tex`\nabla\times\nabla\times\mathbf E = k^2\mathbf E,\quad \mathbf E = \textstyle\sum \mathbf E_i w_i`,
    "Making both components continuous lets gradients pose as resonances.",
  ],
  mimetic: [
    tex`R^{\mathsf T} S R\,e = k^2 L\,e`,
    "The discrete curl of a gradient is exactly zero, so no mode is false.",
  ],
};

const ALPHAS: Record<string, string> = {
  "Forward Euler": "Explicit, and unstable for every time step.",
  Leapfrog: "Second order, and stable up to a limit. On a Cartesian grid it is Yee's FDTD.",
  "Crank-Nicolson": "Second order, stable for any step, and it conserves energy exactly.",
  "Backward Euler": "Stable for any step, but of first order and damped.",
};

function accounts(method: Method): Account[] {
  const newmark =
    method.beta >= 0.25
      ? "Second order, and stable for any time step; the matrix is factored once."
      : "With β under 1/4, the time step has a limit.";
  const byMethod: Record<Method["name"], Account[]> = {
    fvtd: [flux(method.flux, description.value?.solid ?? false), STEPPERS[method.stepper]],
    fetd: [
      [
        tex`T\ddot P + B\dot P + GP + F = 0`,
        method.carrier
          ? "P is the envelope of the carrier, so the step need only follow that."
          : "P is the scalar field at the nodes.",
      ],
      [tex`GP \to G\big(\beta P^+ + (1 - 2\beta)P + \beta P^-\big)`, newmark],
    ],
    mimetic: [
      [
        tex`\begin{aligned}b^+ &= b - \Delta t\,R\,e^{n+\alpha_1}\\ Le^+ &= Le + \Delta t\,R^{\mathsf T}S\,b^{n+\alpha_2}\end{aligned}`,
        ALPHAS[alphaStop(method) ?? ""] ??
          "Second order if the alphas add up to 1; damped above that, and unstable below.",
      ],
    ],
    poisson: [
      [
        tex`KU = F,\quad K_{ij} = \textstyle\int \varepsilon\,\nabla w_i\cdot\nabla w_j`,
        "The potential converges at second order, and its gradient at first.",
      ],
    ],
    modes: [BASES[method.basis]],
  };
  return byMethod[method.name];
}

export function SchemeCard(): JSX.Element {
  return (
    <div class="scheme">
      {accounts(paneScene.value.method).map(([formula, sentence]) => (
        <p key={formula}>
          <Maths tex={formula} />
          {sentence}
        </p>
      ))}
    </div>
  );
}
