# The report's opening, and the README's. {id} stands for our value, and {id:other} for that under
# the claim's other reading.

# The paper's main results. One is said to replicate only if all of its claims agree.
results:
  - text: APBEMA solves the two toy networks on which Newman–Leicht fails.
    claims: [nl-bipartite, nl-star, apbema-bipartite, apbema-star]
  - text: It finds two equal groups whether most links lie inside them or between them, and fails when neither holds.
    claims: [blocks-assortative, blocks-disassortative, blocks-fail]
  - text: It finds a clique hidden in a random network, until the background's degree nears the clique's size.
    claims: [clique-found, clique-fades]
  - text: The karate club has two maxima, factions and leaders, which cross where the paper says.
    claims: [karate-hsa-is-nl, karate-leaders, karate-crossing]
  - text: The dolphins' maxima do not cross, and the best two misplace just the animals that the paper names.
    claims: [dolphin-no-crossing, dolphin-best, dolphin-second]
  - text: Most football conferences are found exactly or nearly.
    claims: [football-coincides]
  - text: Less trust in the links, the missing links or the clique has the main effects that the paper describes.
    claims: [links-unseen, links-faint-error, nulls-unseen, nulls-abrupt, clique-unseen]

search: >-
  Two results need more than a few dozen plain starts: the clique's low error rate up to k_BG = 7, and
  the football conferences. The counts of misplaced nodes fit 40 plain starts as well as our deep
  search, so we cannot tell which search the authors used.

# What each main figure shows. A sentence is left out if this run has no value for it.
figures:
  fig2:
    - At the left, with few links between the blocks, the error rate is at most {blocks-assortative}. At the right end, with many, it is {blocks-disassortative}.
    - Where the two degrees are equal the blocks leave no trace, and it is {blocks-fail}.
    - Mirrored points of the two flanks differ by up to {curve-symmetric:other}.
  fig3:
    - While the background's degree is below the clique's size, the error rate is at most {clique-found}, and at that size it is {clique-found-at-size}.
    - Background nodes that are put with the clique make up a share of {background-errors} of the error below that size.
    - They have on average {misplaced-degree} more links than the other background nodes.
  fig7:
    - The factions are the best partition at small w, and the leaders from w = {karate-crossing} on.
    - Over all w, 𝓛 of the factions changes by only {karate-factions-flat} times as much as that of the leaders.
  fig8:
    - The three best maxima have {dolphin-no-crossing} crossings, and {dolphin-steady} dolphins change their group with w.
    - The third lies at least {dolphin-gap} times as far below the second as that does below the first.
  fig10:
    - With a slight weight on the links the error rate is still {links-faint-error}, and from ω = {links-enough:other} on it is about as low as with all weight.
    - A small weight on the null links already brings a share of {nulls-abrupt} of the whole fall.
    - Without any weight inside the clique, the error rate is {clique-unseen}.

# A row is shown if one of the claims that it quotes or lists differs, or is borderline. The README
# has only the rows with `in_readme`.
differences:
  - paper: Nodes without any links get a group of their own.
    ours: Only if the rest of the network is dense. In a sparse one, many nodes with few links join them.
    claims: [isolated-random]
    matters: Yes, if your network is sparse. No figure rests on it.
    in_readme: true
  - paper: With the clique in backgrounds of 1, 2, 3 and 4 links per node, on average 0.11, 0.39, 0.88 and 1.6 nodes land in the wrong group.
    ours: We get {misplaced-k1}, {misplaced-k2}, {misplaced-k3} and {misplaced-k4}.
    matters: Little. They depend on the sample, and on how often the search finds the best maximum.
    in_readme: true
  - paper: Of twelve college football conferences, five are recovered exactly and five nearly.
    ours: We recover {football-exact} exactly. With the near ones there are {football-ten}, or {football-ten:other} on a stricter count. Our search also moves single nodes.
    matters: Little. The paper may have stopped at a slightly worse partition.
    in_readme: true
  - paper: The error rate on two blocks is symmetric about equal degrees inside and between them.
    ours: Its two flanks reach half height at distances that differ by only {curve-symmetric}. But mirrored points differ by up to {curve-symmetric:other}.
    matters: Little. The symmetry is exact only with a self-loop on every node of the complement.
  - paper: The grouping gets ever more accurate as the weight ω grows.
    ours: Almost. With the weight on the links, the error rate is least near ω = 0.7, and then rises by {weights-monotone}.
    matters: Little. The error stays small, though it about triples.
    in_readme: true
  - paper: Holding the groups to one mean degree makes no difference on two blocks.
    ours: It changes the error rate by {blocks-ignore-w} where the gap is clearest.
    matters: Little. It lies near the sampling error, in which a small effect could hide.
  - paper: APBEMA costs as much as Newman–Leicht.
    ours: It takes {cost-as-nl} times as many iterations.
    matters: "No. No figure rests on it."
  - paper: The football network has 616 links.
    ours: It has {football-links} distinct ones.
    matters: "No. The paper probably counts repeated games."
  - paper: The error rate stays under 0.1 until the background has as many links per node as the clique has nodes.
    ours: It is {clique-found-at-size} at that point.
    matters: Little. Below that point it does stay under 0.1.
  - paper: The karate club's leaders are weakly linked to each other.
    ours: Their density is {karate-leaders-apart} times the whole club's. But they share only {karate-leaders-apart:other} times the links that their degrees would give by chance.
    matters: "No. It is a matter of wording."
  - paper: Trusting the links with a weight of about 0.7 is enough to find the clique.
    ours: It is, and so is a weight of {links-enough:other}.
    matters: "No. The paper reads its value off a plot, and the curve levels off gradually."
