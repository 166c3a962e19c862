// `npm run fuzz [-- seconds]`: fuzzes formulas with libFuzzer under ASan and UBSan.
import fs from "node:fs";
import path from "node:path";
import { cmake } from "../../wasm/toolchain/cmake.mjs";
import { findProgram, run, runScript, ToolchainError } from "../../wasm/toolchain/commands.mjs";
import { fromRoot } from "../../wasm/toolchain/files.mjs";
import { withLock } from "../../wasm/toolchain/lock.mjs";
import { needs } from "../../wasm/toolchain/requirements.mjs";
import { setUp } from "../../wasm/toolchain/setup.mjs";

/** Between them these use each kind of token, so that mutation starts deep in the grammar. */
const seeds = [
  "r = sqrt(x^2 + y^2); -(r - 2.6)^2 / 0.07",
  "s = -1.5e-3 # scale\r\nm = x1\n + x_2\n-m**2 / s // end",
  "−θ² × σ₁ + 2πθ⁻¹ · √(𝜃)\0theta\0sigma1",
  "logsumexp(x, softplus(y), np.lgamma(z)) - hypot(x, .5)^y",
  "min(tan(x), atan2(x, y), cosh(y)) * Math.expm1(logit(sigmoid(x))) + e^tanh(abs(x))",
  "def f(a, b):\n lp = log(gamma(a)) // 2\n lp += erfc(b).^2 # data - a # end\n return lp",
  "r <- x; f(x, y) = Phi(r) + norm.logpdf(y) + normal_lpdf(x | 0, 1)",
  "y ~ normal(mu, s); mu <- a[g] + dot(X, b)\nb[1:K] ~ flat(); a[g] ~ cauchy(0, s)\ns ~ gamma(2, 1)\x01mu",
  "z = (x - mean(x))/sd(x)\nk ~ bernoulli(inv_logit(b*z)); b ~ student_t(3, 0, 1)\x01z*b\x02x01-./",
  "a[id] ~ normal(m*id, 1); m ~ uniform(0, 2); id ~ neg_binomial_2(exp(a[id]), m)\x01a[2:3]",
  "w ~ beta(2, 2); target += sum(logsumexp(log(w) + weibull_lpdf(y | w, 2), x*(g == 'u')))",
  "a[g] ~ half_normal(`a b`); x >= 1 ~ binomial(K, a[u]/9)\x01a[L] + a[g]\x02g31-.-\x02x01-./0-",
  "p = Phi(x)/* c */; log(1 - p) + log(exp(y)/(1 + exp(y))) + log1m(inv_cloglog(x)) + log(p - erf(y))",
  "log(pi()*exp(x) + y*e()^y + gamma(200)) + log_mix(inv(y), inv_sqrt(x), fma(x, y, 2));// end",
  "a[g] ~ std_normal()// c\np = Phi(a); k ~ bernoulli(p[g]); k ~ poisson_log(a[g] + log(k))",
  "m ~ flat(); sum(k .* weibull_lccdf(y | 2, m) + normal_lcdf(x | m, 1) + lmultiply(k, cauchy_cdf(x | m, 1)))",
];

await runScript(async ([seconds = "60"]) => {
  if (!/^[1-9]\d*$/.test(seconds)) {
    throw new ToolchainError(`"${seconds}" is not a whole number of seconds.`);
  }
  const compiler = findProgram("clang++");
  if (!compiler) {
    throw new ToolchainError(
      "Missing: Clang with libFuzzer (on Debian, clang and libclang-rt-dev).",
    );
  }
  await setUp(needs.native);

  const folder = fromRoot("build/fuzz");
  const corpus = path.join(folder, "corpus");
  await withLock("fuzz", async () => {
    await cmake("-S", "tests/fuzz", "-B", folder, `-DCMAKE_CXX_COMPILER=${compiler}`);
    await cmake("--build", folder);
    fs.mkdirSync(corpus, { recursive: true });
    for (const [i, seed] of seeds.entries()) fs.writeFileSync(path.join(corpus, `seed-${i}`), seed);
    await run(path.join(folder, "formula_fuzzer"), [
      corpus,
      `-max_total_time=${seconds}`,
      `-artifact_prefix=${folder}/`,
      "-timeout=10",
      "-verbosity=0",
      "-print_funcs=0",
      "-print_final_stats=1",
    ]);
  });
});
