// The functions that the formula box lists. docs/formulas.md has their other names.

export const FUNCTIONS: Record<string, string> = {
  "Powers and logs":
    "exp expm1 exp2 log log1p log1m log2 log10 sqrt cbrt square inv inv_sqrt pow(a,b)",
  Sizes: "abs sign floor ceil min(a,b) max(a,b) hypot(a,b)",
  Angles: "sin cos tan cot sec csc asin acos atan atan2(y,x)",
  Hyperbolic: "sinh cosh tanh coth sech csch asinh acosh atanh",
  Probabilities:
    "logsumexp(a,b) softplus sigmoid log_sigmoid logit inv_cloglog log1m_exp log_diff_exp(a,b) Phi log_Phi erf erfc",
  Gamma: "gamma lgamma digamma factorial lfactorial beta(a,b) lbeta(a,b) lchoose(n,k)",
};
