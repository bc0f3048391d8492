# Every statement of the paper that the pipeline checks, in our words.
#
# A verdict follows the paper's own words and set-up, on the scale below, and each point counts
# once. A stricter test of ours is a finding beside the claim.
#
#   kind       number: a value that the paper prints, or nodes that it names
#              words: a statement in words, judged on the scale below
#              data: a fact about an input
#              identity: it follows from the equations, and cannot fail in a correct program
#   measured   what our value is, in words
#   paper      what the paper states; a quoted number keeps the digits that it prints
#   criterion  a function of src/apbema/report/claims/criteria.py, with `bound` if the paper gives no number
#   measure    a function of sweep_measures.py or network_measures.py there, and its arguments
#   needs      the settings under which the claim applies; a list must be part of the grid
#   at         where on its figure's x axis the paper's value is drawn
#   reason     the likely cause, shown if the verdict is `differs`
#   finding    the entry of findings.py that tests the reason, or is our stricter test
#   same_as    an earlier claim of the same fact, with which this one counts as one
#   undecided  why no verdict can be given, in place of a criterion and a measure
#   other      what changes under another fair reading of the words; if the verdict does, it is counted apart
#
# Where the paper uses words for numbers, one scale serves throughout. "Works" is an error rate of
# at most 0.1, the paper's own bar in Fig. 3, and "fails" is at least 0.5. An error rate of 0.01 is
# negligible, and so is a change of that size. "Mainly", "abrupt" and "successfully" are over half.
# "Slight", "close to zero" and "big" are a factor of ten, and so is "dominant": nine pairs in ten.
# "Weak" and "sparse" are no denser than the whole network. "Virtually" is within 0.001, and "about"
# within one of the last digit, and so is a symmetry that "shows" on a curve over whole
# numbers. "The same story" is a rank correlation of 0.9. Two costs are the
# same within a factor of two, and two numerical results within 1e-6.

setups:
  - &blocks {fig2.n: 60, fig2.k_intra: 13}
  - &clique {fig3.n: 70, fig3.clique_size: 7}
  - &below-clique-size {<<: *clique, fig3.k_bg: [1, 2, 3, 4, 5, 6]}
  - &weights {<<: *clique, fig10.k_bg: 3}
  - &football {fig5.groups: 12}

reasons:
  - &unstated-search >-
    The paper does not say which search it used, and one that often misses the best maximum gives other values.
  - &better-maximum >-
    The paper may have stopped at a lower maximum than our search, which adds single-node moves.

claims:
  - id: nl-bipartite
    kind: words
    section: "2"
    figure: fig1
    claim: Newman–Leicht does not separate the two sides of the directed bipartite network.
    measured: what becomes of the two sides
    paper: [one group, mixed]
    criterion: equals
    measure: {toy_outcome: {network: a, model: newman-leicht}}
  - id: nl-star
    kind: words
    section: "2"
    figure: fig1
    claim: Newman–Leicht puts the whole directed star in one group.
    measured: what becomes of the centre and the leaves
    paper: one group
    criterion: equals
    measure: {toy_outcome: {network: b, model: newman-leicht}}
  - id: apbema-bipartite
    kind: words
    section: "3.1"
    figure: fig1
    claim: APBEMA separates the two sides of the bipartite network.
    measured: what becomes of the two sides
    paper: separated
    criterion: equals
    measure: {toy_outcome: {network: a, model: apbema}}
  - id: apbema-star
    kind: words
    section: "3.1"
    figure: fig1
    claim: APBEMA separates the star's centre from its leaves.
    measured: what becomes of the centre and the leaves
    paper: separated
    criterion: equals
    measure: {toy_outcome: {network: b, model: apbema}}
  - id: toys-certain
    kind: words
    section: "3.1"
    figure: fig1
    claim: On both toy networks, every ρ and q of APBEMA is virtually 0 or 1.
    measured: the largest distance from 0 or 1
    paper: virtually zero or one
    criterion: at_most
    bound: 0.001
    measure: {toy_uncertainty: {}}
  - id: isolated-random
    kind: words
    section: "3.1"
    claim: Whatever the degrees, APBEMA can put isolated nodes into a group of their own.
    measured: >-
      the share of random networks in which it does, over all the mean degrees and numbers of
      isolated nodes that we tried
    paper: without any restriction, successfully
    criterion: at_least
    bound: 0.5
    measure: {isolated_alone: {settings: all}}
    other:
      measured: that share at the most favourable of them, if “can” only means that it happens
      measure: {isolated_alone: {settings: best}}
    reason: In a sparse network, nodes of low degree look much like isolated ones.
    finding: densities
  - id: complement
    kind: identity
    section: "3.1"
    claim: The complement 1 − A of a network has the same partition.
    measured: nodes that change group, on karate and the dolphins
    paper: 0
    criterion: equals
    measure: {stated_property: {measure: moved_in_complement}}
    finding: loops
  - id: cost-as-nl
    kind: words
    section: "3.1"
    claim: >-
      APBEMA is as efficient as Newman–Leicht. Their iterations cost alike, so their number decides.
    measured: a start's iterations on two blocks, over Newman–Leicht's
    paper: the same
    criterion: within_factor
    bound: 2
    measure: {iteration_ratio: {of: apbema, over: newman-leicht}}

  - id: blocks-assortative
    kind: words
    section: "3.2"
    figure: fig2
    claim: Two blocks are found when they are assortative, with most links inside the blocks.
    measured: the largest ε for k_inter ≤ 4
    paper: works
    criterion: at_most
    bound: 0.1
    needs: {<<: *blocks, fig2.k_inter: [4]}
    measure: {largest: {table: fig2, rows: k_inter <= 4}}
  - id: blocks-disassortative
    kind: words
    section: "3.2"
    figure: fig2
    claim: Two blocks are found when they are disassortative, with most links between them.
    measured: ε at k_inter = 26
    paper: works
    criterion: at_most
    bound: 0.1
    needs: {<<: *blocks, fig2.k_inter: [26]}
    measure: {largest: {table: fig2, rows: k_inter == 26}}
  - id: blocks-fail
    kind: words
    section: "3.2"
    figure: fig2
    claim: Two blocks are not found when k_inter equals k_intra.
    measured: ε at k_inter = 13
    paper: fails
    criterion: at_least
    bound: 0.5
    needs: {<<: *blocks, fig2.k_inter: [13]}
    measure: {largest: {table: fig2, rows: k_inter == 13}}
  - id: blocks-symmetric
    kind: identity
    section: "3.2"
    figure: fig2
    claim: Disassortative blocks are found as well as assortative ones, being their complements.
    measured: ε of Fig. 2's networks, less that of their complements 1 − A with self-loops, where that gap is largest, allowing for its error
    paper: equally well
    criterion: negligible
    bound: 0.01
    needs: *blocks
    measure: {clearest_gap: {table: fig2, less_table: fig2_looped}}
    finding: complement
  - id: curve-symmetric
    kind: words
    section: "3.2"
    figure: fig2
    claim: That symmetry shows on Fig. 2's curve.
    measured: how much further from k_intra the right flank reaches half height than the left one
    paper: clearly
    criterion: negligible
    bound: 1
    needs: {<<: *blocks, fig2.k_inter: [13]}
    measure: {flank_difference: {centre: 13}}
    other:
      measured: the largest gap between ε at a point and ε at its mirror image about k_intra
      bound: 0.01
      measure: {largest_mirror_gap: {centre: 13}}
    reason: The complement has self-loops, and Fig. 2's networks at the mirrored point have none.
  - id: nmi-blocks
    kind: words
    section: "3.2"
    figure: fig2
    claim: NMI tells the same story as ε for the two blocks.
    measured: the rank correlation of 1 − NMI with ε
    paper: qualitatively the same
    criterion: at_least
    bound: 0.9
    measure: {nmi_correlation: {table: fig2}}

  - id: misplaced-k1
    kind: number
    section: "3.2"
    figure: fig3
    claim: Beside a clique, about 0.11 nodes are misplaced on average at k_BG = 1.
    measured: the mean number of misplaced nodes
    paper: "0.11"
    criterion: monte_carlo
    at: 1
    needs: {<<: *clique, fig3.k_bg: [1]}
    measure: {largest: {table: fig3, column: misplaced_nodes, rows: k_bg == 1}}
    reason: *unstated-search
    finding: starts
  - id: misplaced-k2
    kind: number
    section: "3.2"
    figure: fig3
    claim: Beside a clique, about 0.39 nodes are misplaced on average at k_BG = 2.
    measured: the mean number of misplaced nodes
    paper: "0.39"
    criterion: monte_carlo
    at: 2
    needs: {<<: *clique, fig3.k_bg: [2]}
    measure: {largest: {table: fig3, column: misplaced_nodes, rows: k_bg == 2}}
    reason: *unstated-search
    finding: starts
  - id: misplaced-k3
    kind: number
    section: "3.2"
    figure: fig3
    claim: Beside a clique, about 0.88 nodes are misplaced on average at k_BG = 3.
    measured: the mean number of misplaced nodes
    paper: "0.88"
    criterion: monte_carlo
    at: 3
    needs: {<<: *clique, fig3.k_bg: [3]}
    measure: {largest: {table: fig3, column: misplaced_nodes, rows: k_bg == 3}}
    reason: *unstated-search
    finding: starts
  - id: misplaced-k4
    kind: number
    section: "3.2"
    figure: fig3
    claim: Beside a clique, about 1.6 nodes are misplaced on average at k_BG = 4.
    measured: the mean number of misplaced nodes
    paper: "1.6"
    criterion: monte_carlo
    at: 4
    needs: {<<: *clique, fig3.k_bg: [4]}
    measure: {largest: {table: fig3, column: misplaced_nodes, rows: k_bg == 4}}
    reason: *unstated-search
    finding: starts
  - id: clique-perfect
    kind: words
    section: "3.2"
    figure: fig3
    claim: The clique is found perfectly when k_BG is far below its size.
    measured: ε at k_BG = 1
    paper: perfectly
    criterion: at_most
    bound: 0.01
    needs: {<<: *clique, fig3.k_bg: [1]}
    measure: {largest: {table: fig3, rows: k_bg == 1}}
  - id: clique-found
    kind: number
    section: "3.2"
    figure: fig3
    claim: The error rate is under 10% while k_BG is below the clique's size, as the caption says.
    measured: the largest ε for k_BG < 7
    paper: under 0.1
    criterion: at_most
    bound: 0.1
    at: 7
    needs: *below-clique-size
    measure: {largest: {table: fig3, rows: k_bg < 7}}
    reason: *unstated-search
    finding: start_kinds
  - id: clique-found-at-size
    same_as: clique-found
    kind: number
    section: "3.2"
    figure: fig3
    claim: The error rate is under 10% all the way up to k_BG ∼ n_c, as the text says.
    measured: ε at k_BG = 7
    paper: under 0.1
    criterion: at_most
    bound: 0.1
    needs: {<<: *clique, fig3.k_bg: [7]}
    measure: {largest: {table: fig3, rows: k_bg == 7}}
    reason: *unstated-search
  - id: clique-kept
    kind: words
    section: "3.2"
    figure: fig3
    claim: The error from clique nodes that are lost to the background can be neglected.
    measured: that part of ε, at its largest for k_BG < 7
    paper: negligible
    criterion: at_most
    bound: 0.01
    needs: *below-clique-size
    measure: {largest: {table: fig3, column: clique_error_rate, rows: k_bg < 7}}
  - id: background-errors
    kind: words
    section: "3.2"
    figure: fig3
    claim: The error comes mainly from background nodes that are put with the clique.
    measured: their share of ε, for k_BG < 7
    paper: mainly
    criterion: at_least
    bound: 0.5
    needs: *below-clique-size
    measure: {background_share: {rows: k_bg < 7}}
  - id: misplaced-degree
    kind: words
    section: "3.2"
    figure: fig3
    claim: The background nodes that are misplaced have a higher degree.
    measured: their mean degree less the background's, for k_BG < 7
    paper: higher
    criterion: clearly_above
    bound: 0
    needs: *below-clique-size
    measure: {misplaced_background: {rows: k_bg < 7, column: excess_degree}}
  - id: misplaced-clique-links
    kind: words
    section: "3.2"
    figure: fig3
    claim: The background nodes that are misplaced have more links to the clique.
    measured: their mean number of such links less the background's, for k_BG < 7
    paper: more
    criterion: clearly_above
    bound: 0
    needs: *below-clique-size
    measure: {misplaced_background: {rows: k_bg < 7, column: excess_clique_links}}
  - id: clique-fades
    kind: words
    section: "3.2"
    figure: fig3
    claim: The error rises once k_BG passes the clique's size.
    measured: ε at k_BG = 10, less ε at 7
    paper: increases
    criterion: clearly_above
    bound: 0
    needs: {<<: *clique, fig3.k_bg: [7, 10]}
    measure: {rise_between_points: {table: fig3, rows: k_bg == 10, less: k_bg == 7}}
  - id: nmi-clique
    kind: words
    section: "3.2"
    figure: fig3
    claim: NMI tells the same story as ε for the clique.
    measured: the rank correlation of 1 − NMI with ε
    paper: qualitatively the same
    criterion: at_least
    bound: 0.9
    measure: {nmi_correlation: {table: fig3}}

  - id: dolphin-nodes
    kind: data
    section: "3.2"
    figure: fig4
    claim: The network has 62 dolphins.
    measured: dolphins
    paper: 62
    criterion: equals
    measure: {network_size: {network: dolphins, count: nodes}}
  - id: dolphin-links
    kind: data
    section: "3.2"
    figure: fig4
    claim: The dolphins have 159 ties.
    measured: ties
    paper: 159
    criterion: equals
    measure: {network_size: {network: dolphins, count: links}}
  - id: dolphin-best
    kind: number
    section: "3.2"
    figure: fig4
    claim: The best partition is the natural split, but for PL and SN89.
    measured: dolphins on the wrong side
    paper: PL SN89
    criterion: equals
    measure: {misassigned: {table: fig4}}

  - id: football-nodes
    kind: data
    section: "3.2"
    figure: fig5
    claim: The network has 115 teams.
    measured: teams
    paper: 115
    criterion: equals
    measure: {network_size: {network: football, count: nodes}}
  - id: football-links
    kind: data
    section: "3.2"
    figure: fig5
    claim: The football network has 616 links.
    measured: distinct links
    paper: 616
    criterion: equals
    measure: {network_size: {network: football, count: links}}
    reason: >-
      The paper probably counts games, and a few pairs of teams met twice. An adjacency matrix holds
      each pair once, so no result is affected.
  - id: football-coincides
    kind: words
    section: "3.2"
    figure: fig5
    claim: The football groups coincide fairly well with the conferences.
    measured: groups that differ from a conference by at most two teams, of which seven are over half
    paper: fairly accurate
    criterion: at_least
    bound: 7
    needs: *football
    measure: {conference_matches: {kinds: [exact, near_by_sum]}}
  - id: football-exact
    kind: number
    section: "3.2"
    figure: fig5
    claim: Five football groups are exactly a conference.
    measured: groups that equal a conference
    paper: 5
    criterion: equals
    needs: *football
    measure: {conference_matches: {kinds: [exact]}}
    reason: *better-maximum
    finding: football
  - id: football-ten
    kind: number
    section: "3.2"
    figure: fig5
    claim: With five more that are one or two teams off, ten groups are a conference or nearly so.
    measured: groups that gain at most two teams beside a conference, and lose at most two
    paper: 10
    criterion: equals
    needs: *football
    measure: {conference_matches: {kinds: [exact, near]}}
    other:
      measured: groups that differ from a conference by at most two teams, gained and lost together
      measure: {conference_matches: {kinds: [exact, near_by_sum]}}
    reason: *better-maximum
  - id: independents-scattered
    kind: words
    section: "3.2"
    figure: fig5
    claim: The five independents are scattered over the other conferences.
    measured: independents in a group that another conference dominates
    paper: 5
    criterion: equals
    needs: *football
    measure: {independents: {count: hosted}}
    reason: *better-maximum
  - id: independents-games
    kind: words
    section: "3.2"
    figure: fig5
    claim: The independents play more games in their group's conference than in their own.
    measured: independents that do
    paper: 5
    criterion: equals
    needs: *football
    measure: {independents: {count: closer_to_host}}
    reason: *better-maximum

  - id: inner-cycle-converges
    kind: words
    section: "4.1"
    claim: The printed inner iteration of HSA and HWA converges.
    measured: failures at the best maxima of karate and the dolphins, for several w
    paper: 0
    criterion: equals
    measure: {stated_property: {measure: inner_cycle_failures}}
  - id: inner-cycle-result
    kind: words
    section: "4.1"
    claim: The printed inner iteration solves the M-step.
    measured: its largest gap in ρ from a root search
    paper: the same
    criterion: at_most
    bound: 1.0e-6
    measure: {stated_property: {measure: inner_cycle_gap}}
  - id: cost-of-hsa
    kind: words
    section: "4.1"
    claim: HSA takes about twice the time of APBEMA.
    measured: nothing that would decide it
    paper: about twice
    undecided: >-
      That is the time of the authors' program, whose M-step is an inner iteration. Ours is a root
      search, so our times are of another algorithm, and a count of EM's iterations is no time.
    finding: iterations
  - id: cost-growth
    kind: words
    section: "4.1"
    claim: The running time of Newman–Leicht, and of HSA, grows as n².
    measured: nothing that would decide it
    paper: n²
    undecided: >-
      The paper does not say on which networks it timed its program. Each iteration visits all n²
      pairs, but the number of iterations depends on how clear the groups are, which changes with n.
  - id: blocks-ignore-w
    kind: words
    section: "4.2"
    figure: fig2
    claim: Fig. 2 does not depend on w.
    measured: ε at w = 0, less ε at w = 1, where that gap is largest, allowing for its error
    paper: no effect
    criterion: negligible
    bound: 0.01
    needs: *blocks
    measure: {clearest_gap: {table: fig2_hsa, less_table: fig2}}
    finding: blocks_hsa
  - id: clique-needs-w
    kind: words
    section: "4.2"
    figure: fig3
    claim: Fig. 3 worsens as w falls.
    measured: ε at w = 0, less ε at w = 1, where that is least clear
    paper: deteriorates
    criterion: clearly_above
    bound: 0
    needs: *clique
    measure: {faintest_rise: {table: fig3_hsa, less_table: fig3}}
    finding: clique_hsa

  - id: karate-nl-split
    kind: words
    section: "4.3"
    figure: fig6
    claim: Newman–Leicht finds the karate club's real split.
    measured: ε
    paper: good agreement
    criterion: at_most
    bound: 0.1
    measure: {karate_error_rate: {model: newman-leicht}}
  - id: karate-hsa-is-nl
    kind: words
    section: "4.3"
    figure: fig6
    claim: HSA gives the same partition as Newman–Leicht.
    measured: members who differ
    paper: none
    criterion: equals
    measure: {karate_disagreement: {models: [hsa, newman-leicht]}}
  - id: karate-leaders
    kind: words
    section: "4.3"
    figure: fig6
    claim: APBEMA's smaller group is the club's dominant members.
    measured: >-
      the share of pairs of a member inside and one outside in which the former has more links
    paper: dominant nodes
    criterion: at_least
    bound: 0.9
    measure: {karate_dominance: {}}
  - id: karate-leaders-apart
    kind: words
    section: "4.3"
    figure: fig6
    claim: The karate club's dominant members are weakly connected to each other.
    measured: the share of their pairs that are linked, over that share in the whole club
    paper: weakly connected
    criterion: at_most
    bound: 1
    measure: {karate_density: {group: 1}}
    other:
      measured: their links to each other, over what their degrees would give by chance
      measure: {leaders_beside_chance: {}}
    reason: The paper may mean weakly for members with so many links.
    finding: leaders
  - id: karate-others-sparse
    kind: words
    section: "4.3"
    figure: fig6
    claim: The other members are only sparsely connected among themselves.
    measured: the share of their pairs that are linked, over that share in the whole club
    paper: sparsely connected
    criterion: at_most
    bound: 1
    measure: {karate_density: {group: 0}}
  - id: karate-crossing
    kind: number
    section: "4.3"
    figure: fig7
    claim: The two maxima cross at w_c ≈ 0.37.
    measured: w_c
    paper: "0.37"
    criterion: rounds_to
    measure: {leading_crossing: {figure: fig7}}
  - id: karate-traced
    kind: words
    section: "4.3"
    figure: fig7
    claim: The partition into leaders can be traced from w = 1 to close to zero.
    measured: the least w at which it is unchanged
    paper: close to zero
    criterion: at_most
    measure: {traced_over: {figure: fig7, branch: 1, start: 1}}
    bound: 0.1
  - id: karate-factions-traced
    kind: words
    section: "4.3"
    figure: fig7
    claim: The partition into factions can be traced from w = 0 up to 1.
    measured: the largest w at which it is unchanged
    paper: 1
    criterion: equals
    measure: {traced_over: {figure: fig7, branch: 2, start: 0}}
  - id: karate-factions-flat
    kind: words
    section: "4.3"
    figure: fig7
    claim: 𝓛 of the factions hardly changes with w.
    measured: its range, over that of the leaders
    paper: very slightly
    criterion: at_most
    bound: 0.1
    measure: {range_ratio: {figure: fig7}}
  - id: karate-leaders-rise
    kind: words
    section: "4.3"
    figure: fig7
    claim: 𝓛 of the leaders rises all the way.
    measured: its smallest step
    paper: increases continuously
    criterion: clearly_above
    bound: 0
    measure: {smallest_step: {figure: fig7}}
  - id: dolphin-no-crossing
    kind: words
    section: "4.3"
    figure: fig8
    claim: The dolphins' three largest maxima do not cross.
    measured: crossings
    paper: 0
    criterion: equals
    measure: {crossings: {figure: fig8}}
  - id: dolphin-steady
    kind: words
    section: "4.3"
    figure: fig8
    claim: The dolphins' partitions do not change with w.
    measured: dolphins that ever change group
    paper: 0
    criterion: equals
    measure: {nodes_that_move: {figure: fig8}}
  - id: dolphin-gap
    kind: words
    section: "4.3"
    figure: fig8
    claim: The third maximum lies far below the second.
    measured: that gap over the one between the first two, at its least
    paper: big gap
    criterion: at_least
    bound: 10
    measure: {gap_ratio: {figure: fig8}}
  - id: dolphin-second
    kind: number
    section: "4.3"
    figure: fig9
    claim: The second maximum is the natural split, but for SN89.
    measured: dolphins on the wrong side
    paper: SN89
    criterion: equals
    measure: {misassigned: {table: fig9}}

  - id: links-unseen
    kind: identity
    section: "5"
    figure: fig10
    claim: Without any weight on the links (case i), all nodes form one group.
    measured: the mean number of groups at ω = 0
    paper: 1
    criterion: equals
    at: 0
    needs: {<<: *weights, fig10.omega: [0]}
    measure: {largest: {table: fig10, column: groups_found, rows: case == "i" and omega == 0}}
  - id: links-faint-groups
    kind: words
    section: "5"
    figure: fig10
    claim: A slight weight on the links gives more than one group.
    measured: the mean number of groups at ω = 0.02
    paper: more than one group
    criterion: clearly_above
    bound: 1
    needs: {<<: *weights, fig10.omega: [0.02]}
    measure: {largest: {table: fig10, column: groups_found, rows: case == "i" and omega == 0.02}}
    reason: One group can have the largest 𝓛 here, and only a rare start ends in it.
  - id: links-faint-error
    kind: words
    section: "5"
    figure: fig10
    claim: With a slight weight on the links, the error rate is still high.
    measured: ε at ω = 0.02
    paper: still high
    criterion: at_least
    bound: 0.5
    needs: {<<: *weights, fig10.omega: [0.02]}
    measure: {largest: {table: fig10, rows: case == "i" and omega == 0.02}}
  - id: links-enough
    kind: words
    section: "5"
    figure: fig10
    claim: A weight of about ω = 0.7 on the links is enough to find the clique well.
    measured: ε of case (i) at ω = 0.7, less ε at ω = 1
    paper: enough at 0.7
    criterion: at_most
    bound: 0.01
    at: 0.7
    needs: {<<: *weights, fig10.omega: [0.5, 0.6, 0.7, 0.8, 0.9, 1]}
    measure:
      clearest_gap:
        {table: fig10, rows: case == "i" and omega == 0.7, less: case == "i" and omega == 1}
    other:
      measured: the least ω that is enough in that sense, if 0.7 is meant as a threshold
      paper: "0.7"
      criterion: roughly
      bound: null
      measure: {levelling_omega: {case: i, negligible: 0.01}}
    reason: The paper reads this value off its plot, and our curve levels off gradually.
  - id: nulls-unseen
    kind: identity
    section: "5"
    figure: fig10
    claim: Without any weight on the null links (case ii), all nodes form one group.
    measured: the mean number of groups at ω = 0
    paper: 1
    criterion: equals
    needs: {<<: *weights, fig10.omega: [0]}
    measure: {largest: {table: fig10, column: groups_found, rows: case == "ii" and omega == 0}}
  - id: nulls-abrupt
    kind: words
    section: "5"
    figure: fig10
    claim: The error drops abruptly as the null links get some weight.
    measured: the share of its whole fall that is done by ω = 0.1
    paper: abrupt drop
    criterion: at_least
    bound: 0.5
    needs: {<<: *weights, fig10.omega: [0, 0.1, 1]}
    measure: {share_of_fall: {case: ii, by: 0.1}}
  - id: nulls-sooner
    kind: words
    section: "5"
    figure: fig10
    claim: A small weight on the null links helps more than the same weight on the links.
    measured: ε of case (i) less ε of case (ii), at ω = 0.1
    paper: much more information
    criterion: clearly_above
    bound: 0
    needs: {<<: *weights, fig10.omega: [0.1]}
    measure:
      clearest_gap:
        {table: fig10, rows: case == "i" and omega == 0.1, less: case == "ii" and omega == 0.1}
  - id: clique-unseen
    kind: words
    section: "5"
    figure: fig10
    claim: Without any weight within the clique (case iii), the clique is not found.
    measured: ε at ω = 0
    paper: fails
    criterion: at_least
    bound: 0.5
    needs: {<<: *weights, fig10.omega: [0]}
    measure: {largest: {table: fig10, rows: case == "iii" and omega == 0}}
  - id: weights-monotone
    kind: words
    section: "5"
    figure: fig10
    claim: In all three cases, the grouping gets more accurate as ω grows.
    measured: the clearest rise in ε from one ω to a larger one
    paper: more and more accurate
    criterion: negligible
    bound: 0
    needs: *weights
    measure: {clearest_rise_with_omega: {}}
    reason: >-
      A little less weight on the links keeps well-linked background nodes out of the clique's
      group. The rise is too small to see on a plot that runs from 0 to 1.
    finding: reversal
  - id: nmi-weights
    kind: words
    section: "5"
    figure: fig10
    claim: NMI tells the same story as ε for the weights.
    measured: the rank correlation of 1 − NMI with ε
    paper: qualitatively the same
    criterion: at_least
    bound: 0.9
    measure: {nmi_correlation: {table: fig10}}
