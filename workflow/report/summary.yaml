# The report's opening, and the README's. {id} stands for our value, and {id:other} for that under
# the claim's other reading.

# The paper's main results. One is said to replicate only if all of its claims agree.
results:
  - text: APBEMA solves the two toy networks on which Newman–Leicht fails.
    claims: [nl-bipartite, nl-star, apbema-bipartite, apbema-star]
  - text: It finds two equal groups whether they link inwards or to each other, and fails in between.
    claims: [blocks-assortative, blocks-disassortative, blocks-fail]
  - text: It finds a clique hidden in a random network, until the background's degree nears the clique's size.
    claims: [clique-found, clique-fades]
  - text: The karate club has two maxima, factions and leaders, which cross where the paper says.
    claims: [karate-hsa-is-nl, karate-leaders, karate-crossing]
  - text: The dolphins' maxima do not cross, and the best two misplace just the animals that the paper names.
    claims: [dolphin-no-crossing, dolphin-best, dolphin-second]
  - text: Most football conferences are found exactly or nearly.
    claims: [football-ten]
  - text: Less trust in the links, the missing links or the clique has the effects that the paper describes.
    claims: [links-unseen, links-faint-error, nulls-unseen, nulls-abrupt, clique-unseen]

# A row is shown if one of the claims that it quotes differs, or is borderline.
differences:
  - paper: Isolated nodes get a group of their own.
    ours: Only in dense networks. In sparse random ones of 60 nodes, a mean of up to {isolated-random} linked nodes join them. In our own test on karate and the dolphins, up to {isolated-real} do.
    matters: Yes, for the claim that the method suits any degrees. No figure rests on it.
  - paper: Groups that link to each other are found as well as groups that link inwards.
    ours: True if the complement has self-loops, as in the paper (the error rates differ by {blocks-symmetric:other}). Without them they differ by {blocks-symmetric}.
    matters: In part. Fig. 2 is not symmetric, though both kinds are found.
  - paper: Beside a clique, 0.11, 0.39, 0.88 and 1.6 nodes are misplaced.
    ours: We get {misplaced-k1}, {misplaced-k2}, {misplaced-k3} and {misplaced-k4}.
    matters: A detail. It depends on how EM is started, which the paper does not say.
  - paper: The error stays under 0.1 until the background's degree is the clique's size.
    ours: It is {clique-found-at-size} there.
    matters: A detail.
  - paper: Five football conferences are found exactly and five nearly, in 616 links.
    ours: We find {football-exact} and {football-close}, in {football-links} links. That makes {football-ten}, or {football-ten:other} if teams gained and lost add up.
    matters: A detail.
  - paper: The karate club's leaders are weakly linked to each other.
    ours: They have {karate-leaders-apart} times the club's density, but {karate-leaders-apart:other} of the links that their degrees would give.
    matters: A detail of wording.
  - paper: Newman–Leicht and HSA take a time that grows as n².
    ours: Their work grows with the power {cost-growth} of n at a fixed degree, and {cost-growth:other} at a fixed density.
    matters: A detail.
  - paper: More weight always gives better groups, and 0.7 on the links is enough.
    ours: The error rises again by {weights-monotone} near full weight. It levels off at a weight of {links-enough}.
    matters: A detail. The error is about 0.01 there.
