# What the paper leaves open. The report shows it.
# Values in braces come from the config.
- point: The search
  choice: "`starts: {starts}`; the largest 𝓛 wins. `auto` starts EM where a tabu search ends, or else restarts it from its best partitions. A number is plain EM from so many random starts."
  why: The method is the partition with the largest 𝓛, which 100 plain starts often miss. Fig. 10 moves with the search even beyond that (supplement).
- point: The random starts
  choice: "`{sweeps[start]}`. As shipped, that means π = 1/c, each ρ uniform on (0, 1), and then an E-step."
  why: Plain EM reaches the clique's best maximum most often from these. The tabu search does not use them.
- point: What is maximised
  choice: 𝓛 of Eq. 3.5, or Eq. 5.2 with weights.
  why: It is what the paper plots. It is not the log-likelihood, so the tables give both.
- point: When EM stops
  choice: "When no membership changes by {sweeps[tol]}, or after {sweeps[max_iter]} iterations; {small_networks[tol]} and {small_networks[max_iter]} on karate and the dolphins. Under `auto`, also not while a membership still grows."
  why: Fig. 10 has plateaus, on which plain EM stops. A best start that has not converged is kept, and counted.
- point: The logarithm of 0
  choice: "Its argument is at least {sweeps[log_floor]}."
  why: π, ρ and 1 − ρ all reach 0. Fig. 10 depends a little on the floor (supplement).
- point: The diagonal
  choice: Sums include j = i, where there is no link.
  why: The equations are printed so. It matters, in Fig. 2 and for the complement, which has the same partition only with a self-loop on every node (supplement).
- point: The two benchmarks
  choice: Independent links. The clique is added to a background that covers all n nodes.
  why: The paper gives mean degrees only.
- point: Which found group is which
  choice: The matching with the lower error rate.
  why: Found groups have no names. Chance then gives an error rate somewhat below 1.
- point: Weights in the E-step
  choice: Fig. 10 leaves them out, as printed, unless `fig10.weighted_e_step` is set. `apbema.fit` puts them in.
  why: The printed step is not the EM of Eq. 5.2 and can cycle, but it is what the paper describes. The supplement shows both.
- point: Case (iii) of Fig. 10
  choice: All entries between clique nodes weigh ω, the diagonal included.
  why: The paper defines these weights by the clique. Nothing else about the planted groups reaches any fit.
- point: The M-step for w < 1
  choice: A root search for each β, in place of the printed inner iteration.
  why: It always converges. The two are compared among the claims.
- point: The search on football
  choice: "{fig5[starts]} starts (`{fig5[start]}`), refined by moving single nodes unless `fig5.refine` is off."
  why: Plain EM rarely reaches the best maximum with twelve groups.
- point: A football group that is nearly a conference
  choice: It gains at most two teams, and loses at most two.
  why: The paper speaks of teams assigned "to/from" other conferences. The tables also give the count by the sum of the two.
- point: The networks of Fig. 1
  choice: "In (a), both left nodes link to both right nodes. The star has {small_networks[star_leaves]} leaves."
  why: The text does not list their links. Only with these links can every ρ of (a) be virtually 0 or 1, as it says.
- point: The dolphins' subdivisions
  choice: The commonly used split into 20 and 42.
  why: The public file has no groups. We could not check this split against the original study.
