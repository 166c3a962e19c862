// Plays panels of one algorithm and one length together, a transition at a time.

import type { Transition } from "../../api/live.js";
import { clamp } from "../../draw/viewport.js";
import type { ChainPanel } from "./chain-panel.js";
import { ChainRun } from "./chain-run.js";
import {
  END,
  KICK_SECONDS,
  type Playback,
  phaseAt,
  progressAt,
  STILL_DRAWS,
  TRAJECTORY,
  VERDICT,
  VERDICT_SECONDS,
} from "./playback.js";

/** Without a trajectory there is no simulated time to follow. */
const FLIGHT_SECONDS = { hmc: 0, "random-walk": 0.5, mala: 0.8, gibbs: 2.4 };

export class InStep implements Playback {
  readonly #run: ChainRun;
  #phase = 0;

  /** `pace` is the simulated time that passes in one second. The first transition opens at `phase`. */
  constructor(
    readonly chains: ChainPanel[],
    phase: number,
    readonly pace: number,
  ) {
    this.#run = new ChainRun(chains);
    this.#run.request(() => this.#show(phase));
  }

  get pending(): boolean {
    return this.#run.pending;
  }

  work(deadline: number): void {
    this.#run.work(deadline);
  }

  animate(seconds: number): void {
    const spans = this.#phaseSeconds();
    const cycle = this.secondsOf();
    const time = spans.reduce((sum, span, i) => sum + span * clamp(this.#phase - i, 0, 1), seconds);
    const showAt = (rest: number) => this.#show(phaseAt(rest, this.#phaseSeconds()));
    if (time < cycle) {
      showAt(time);
      return;
    }
    this.#phase = END - 1e-9;
    this.#run.spare = Math.floor(time / cycle) - 1;
    this.#run.request(() => showAt(time % cycle));
  }

  /** Moves on to the next verdict, or by one leapfrog step. */
  step(unit: "draw" | "leapfrog"): void {
    const run = this.#run;
    const move = () => {
      const steps = this.#longest((transition) => transition.steps);
      const taken = Math.floor(progressAt(this.#phase).flight * steps + 1e-6) + 1;
      this.#show(unit === "leapfrog" && taken < steps ? TRAJECTORY + taken / steps : END);
    };
    // Each step that is asked for is taken, even while an earlier one is being computed.
    if (run.pending && this.#phase === END && unit === "draw") run.owed++;
    if (run.pending || this.#phase > VERDICT) {
      this.#phase = END;
      run.request(() => {
        this.#phase = 0;
        move();
      });
    } else move();
  }

  showStill(): void {
    const run = this.#run;
    this.#show(END);
    const missing = STILL_DRAWS - run.promised;
    if (missing > 0) run.owed += run.pending ? missing : missing - 1;
    if (missing > 0 || run.pending) run.request(() => this.#show(END));
  }

  /** No-U-Turn paths differ in length. They grow at one pace, and the shorter ones wait. */
  progressOf({ transition }: ChainPanel) {
    const progress = progressAt(this.#phase);
    const ratio = transition
      ? this.#longest(({ steps }) => steps) / Math.max(1, transition.steps)
      : 1;
    return { ...progress, flight: Math.min(1, progress.flight * ratio) };
  }

  secondsOf(): number {
    return this.#phaseSeconds().reduce((sum, span) => sum + span);
  }

  dispose(): void {
    this.#run.dispose();
  }

  #show(phase: number): void {
    this.#phase = phase;
    if (phase > VERDICT) this.#run.count();
  }

  #longest(measure: (transition: Transition) => number): number {
    return Math.max(...this.chains.map(({ transition }) => (transition ? measure(transition) : 0)));
  }

  #phaseSeconds(): number[] {
    const duration = this.#longest((transition) => transition.steps * transition.stepSize);
    const flight =
      FLIGHT_SECONDS[this.chains[0].panel.algorithm] || clamp(duration / this.pace, 0.4, 10);
    return [KICK_SECONDS, flight, VERDICT_SECONDS];
  }
}
