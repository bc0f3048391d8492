# Every statement of the paper that the pipeline checks, in our words.
#
#   paper      what the paper states; a quoted number keeps the digits that it prints
#   criterion  a function of src/apbema/paper/criteria.py, with `bound` if the paper gives no number
#   measure    a function of src/apbema/paper/measures.py, and its arguments
#   needs      the settings under which the claim applies; a list must be part of the grid
#   at         where on its figure's x axis the paper's value is drawn
#   reason     the likely cause, shown if the verdict is `differs`
#
# Where the paper uses words for numbers, one scale serves throughout. "Works" is an error rate of
# at most 0.1, the paper's own bar in Fig. 3. "Fails" is at least 0.5. "Mainly" is over half.
# "Slight", "negligible" and "big" are a factor of ten. "Virtually" is within 0.001. "The same
# story" is a rank correlation of 0.9. Two numerical results are "the same" within 1e-6.

setups:
  - &blocks {fig2.n: 60, fig2.k_intra: 13}
  - &clique {fig3.n: 70, fig3.clique_size: 7}
  - &below-clique-size {<<: *clique, fig3.k_bg: [1, 2, 3, 4, 5, 6]}
  - &weights {<<: *clique, fig10.k_bg: 3}
  - &football {fig5.groups: 12}

reasons:
  - &unstated-search >-
    The paper does not say how it starts EM or how often. The count falls as starts are added
    (supplement), so a somewhat smaller search than ours would give the paper's value.
  - &better-maximum >-
    The paper probably stopped at a lower maximum. Plain EM rarely finds the best one here; our
    search adds single-node moves.

claims:
  - id: nl-bipartite
    section: "2"
    figure: fig1
    claim: Newman–Leicht does not separate the two sides of the directed bipartite network.
    paper: [one group, L1 R1 | L2 R2, L1 R2 | L2 R1]
    criterion: equals
    measure: {toy_partition: {network: a, model: newman-leicht}}
  - id: nl-star
    section: "2"
    figure: fig1
    claim: Newman–Leicht puts the whole directed star in one group.
    paper: one group
    criterion: equals
    measure: {toy_partition: {network: b, model: newman-leicht}}
  - id: apbema-bipartite
    section: "3.1"
    figure: fig1
    claim: APBEMA separates the two sides of the bipartite network.
    paper: L1 L2 | R1 R2
    criterion: equals
    measure: {toy_partition: {network: a, model: apbema}}
  - id: apbema-star
    section: "3.1"
    figure: fig1
    claim: APBEMA separates the star's centre from its leaves.
    paper: 1 2 3 4 5 6 | centre
    criterion: equals
    measure: {toy_partition: {network: b, model: apbema}}
  - id: toys-certain
    section: "3.1"
    figure: fig1
    claim: On both toy networks, every ρ and q of APBEMA is 0 or 1 (largest distance).
    paper: virtually zero or one
    criterion: at_most
    bound: 0.001
    measure: {toy_doubt: {}}
  - id: isolated-random
    section: "3.1"
    claim: Five isolated nodes added to a random graph get a group of their own (other nodes in it).
    paper: 0
    criterion: equals
    measure: {stated_property: {measure: linked_nodes_among_isolated, networks: [random]}}
  - id: isolated-real
    section: "3.1"
    claim: >-
      Five isolated nodes added to karate or the dolphins get a group of their own, when c = 3
      (most other nodes in it).
    paper: 0
    criterion: equals
    measure: {stated_property: {measure: linked_nodes_among_isolated}}
    reason: >-
      The isolated nodes do stay together. But in a sparse network, 𝓛 gains more from using the
      spare group to divide the linked nodes, so the isolated ones join those of low degree.
  - id: complement
    section: "3.1"
    claim: The complement of karate, or of the dolphins, has the same partition (nodes that move).
    paper: 0
    criterion: equals
    measure: {stated_property: {measure: moved_in_complement}}

  - id: blocks-assortative
    section: "3.2"
    figure: fig2
    claim: Two blocks are found when they link mostly inwards (largest ε for k_inter ≤ 4).
    paper: works
    criterion: at_most
    bound: 0.1
    needs: {<<: *blocks, fig2.k_inter: [4]}
    measure: {largest: {table: fig2, rows: k_inter <= 4}}
  - id: blocks-disassortative
    section: "3.2"
    figure: fig2
    claim: Two blocks are found when they link mostly to each other (ε at k_inter = 26).
    paper: works
    criterion: at_most
    bound: 0.1
    needs: {<<: *blocks, fig2.k_inter: [26]}
    measure: {largest: {table: fig2, rows: k_inter == 26}}
  - id: blocks-fail
    section: "3.2"
    figure: fig2
    claim: Two blocks are not found when k_inter equals k_intra (ε there).
    paper: fails
    criterion: at_least
    bound: 0.5
    needs: {<<: *blocks, fig2.k_inter: [13]}
    measure: {largest: {table: fig2, rows: k_inter == 13}}
  - id: blocks-symmetric
    section: "3.2"
    figure: fig2
    claim: Fig. 2 is symmetric about k_intra (clearest gap in ε between mirror points).
    paper: symmetric
    criterion: no_difference
    needs: *blocks
    measure: {mirror_gap: {about: 13}}
    reason: >-
      The symmetry is rough, not exact. Links within and between blocks are equally likely at
      k_inter = 13 × 30/29 ≈ 13.4, not at 13. And the complement of these networks has
      k_intra = 16, so it lies on another curve.
  - id: nmi-blocks
    section: "3.2"
    figure: fig2
    claim: NMI tells the same story as ε for the two blocks (rank correlation of 1 − NMI with ε).
    paper: qualitatively the same
    criterion: at_least
    bound: 0.9
    measure: {nmi_correlation: {table: fig2}}

  - id: misplaced-k1
    section: "3.2"
    figure: fig3
    claim: Mean number of misplaced nodes in Fig. 3 at k_BG = 1.
    paper: "0.11"
    criterion: monte_carlo
    at: 1
    needs: {<<: *clique, fig3.k_bg: [1]}
    measure: {largest: {table: fig3, column: misplaced_nodes, rows: k_bg == 1}}
    reason: *unstated-search
  - id: misplaced-k2
    section: "3.2"
    figure: fig3
    claim: Mean number of misplaced nodes in Fig. 3 at k_BG = 2.
    paper: "0.39"
    criterion: monte_carlo
    at: 2
    needs: {<<: *clique, fig3.k_bg: [2]}
    measure: {largest: {table: fig3, column: misplaced_nodes, rows: k_bg == 2}}
    reason: *unstated-search
  - id: misplaced-k3
    section: "3.2"
    figure: fig3
    claim: Mean number of misplaced nodes in Fig. 3 at k_BG = 3.
    paper: "0.88"
    criterion: monte_carlo
    at: 3
    needs: {<<: *clique, fig3.k_bg: [3]}
    measure: {largest: {table: fig3, column: misplaced_nodes, rows: k_bg == 3}}
    reason: *unstated-search
  - id: misplaced-k4
    section: "3.2"
    figure: fig3
    claim: Mean number of misplaced nodes in Fig. 3 at k_BG = 4.
    paper: "1.6"
    criterion: monte_carlo
    at: 4
    needs: {<<: *clique, fig3.k_bg: [4]}
    measure: {largest: {table: fig3, column: misplaced_nodes, rows: k_bg == 4}}
    reason: *unstated-search
  - id: clique-found
    section: "3.2"
    figure: fig3
    claim: The error rate is under 10% while k_BG is below the clique's size (largest ε).
    paper: under 0.1
    criterion: at_most
    bound: 0.1
    at: 7
    needs: *below-clique-size
    measure: {largest: {table: fig3, rows: k_bg < 7}}
  - id: clique-kept
    section: "3.2"
    figure: fig3
    claim: For k_BG < 7, the error from lost clique nodes can be neglected (largest).
    paper: negligible
    criterion: at_most
    bound: 0.01
    needs: *below-clique-size
    measure: {largest: {table: fig3, column: clique_error_rate, rows: k_bg < 7}}
  - id: background-errors
    section: "3.2"
    figure: fig3
    claim: For k_BG < 7, the error comes mainly from background nodes (their share of it).
    paper: mainly
    criterion: at_least
    bound: 0.5
    needs: *below-clique-size
    measure: {background_share: {rows: k_bg < 7}}
  - id: clique-fades
    section: "3.2"
    figure: fig3
    claim: The error rises once k_BG passes the clique's size (ε at 10, less ε at 7).
    paper: increases
    criterion: clearly_above
    bound: 0
    needs: {<<: *clique, fig3.k_bg: [7, 10]}
    measure: {clearest_gap: {table: fig3, rows: k_bg == 10, less: k_bg == 7}}
  - id: nmi-clique
    section: "3.2"
    figure: fig3
    claim: NMI tells the same story as ε for the clique (rank correlation of 1 − NMI with ε).
    paper: qualitatively the same
    criterion: at_least
    bound: 0.9
    measure: {nmi_correlation: {table: fig3}}

  - id: dolphin-nodes
    section: "3.2"
    figure: fig4
    claim: Number of dolphins.
    paper: 62
    criterion: equals
    measure: {network_size: {network: dolphins, count: nodes}}
  - id: dolphin-links
    section: "3.2"
    figure: fig4
    claim: Number of ties between dolphins.
    paper: 159
    criterion: equals
    measure: {network_size: {network: dolphins, count: links}}
  - id: dolphin-best
    section: "3.2"
    figure: fig4
    claim: The best partition is the natural split, but for these dolphins.
    paper: PL SN89
    criterion: equals
    measure: {strays: {table: fig4}}

  - id: football-nodes
    section: "3.2"
    figure: fig5
    claim: Number of football teams.
    paper: 115
    criterion: equals
    measure: {network_size: {network: football, count: nodes}}
  - id: football-links
    section: "3.2"
    figure: fig5
    claim: Number of links between football teams.
    paper: 616
    criterion: equals
    measure: {network_size: {network: football, count: links}}
    reason: >-
      The paper's count includes pairs of teams that its data listed twice. An adjacency matrix
      holds each pair once, so no result is affected.
  - id: football-exact
    section: "3.2"
    figure: fig5
    claim: Number of football groups that are exactly a conference.
    paper: 5
    criterion: equals
    needs: *football
    measure: {conference_matches: {least: 0, most: 0}}
    reason: *better-maximum
  - id: football-close
    section: "3.2"
    figure: fig5
    claim: Number of football groups that are one or two teams away from a conference.
    paper: 5
    criterion: equals
    needs: *football
    measure: {conference_matches: {least: 1, most: 2}}
    reason: >-
      The paper probably stopped at another maximum, where one of our exact groups is a near miss.
      It may also count differently: we add the teams gained to the teams lost.
  - id: independents-scattered
    section: "3.2"
    figure: fig5
    claim: Number of the five independents in a group that another conference dominates.
    paper: 5
    criterion: equals
    needs: *football
    measure: {independents: {count: hosted}}
    reason: *better-maximum
  - id: independents-games
    section: "3.2"
    figure: fig5
    claim: Number of independents with more games in their group's conference than in their own.
    paper: 5
    criterion: equals
    needs: *football
    measure: {independents: {count: closer_to_host}}
    reason: *better-maximum

  - id: inner-cycle-converges
    section: "4.1"
    claim: >-
      The printed inner iteration converges (failures at the best maxima of karate and the
      dolphins, for w = 0, 0.25, 0.5 and 0.75).
    paper: 0
    criterion: equals
    measure: {stated_property: {measure: inner_cycle_failures}}
  - id: inner-cycle-result
    section: "4.1"
    claim: The printed inner iteration solves the M-step (largest gap in ρ from our root search).
    paper: the same
    criterion: at_most
    bound: 1.0e-6
    measure: {stated_property: {measure: inner_cycle_gap}}
  - id: w-one
    section: "4.2"
    claim: HWA at w = 1 is APBEMA (largest gap in ρ on karate and the dolphins).
    paper: the same
    criterion: at_most
    bound: 1.0e-6
    measure: {stated_property: {measure: change_in_rho_at_w_1}}
  - id: blocks-ignore-w
    section: "4.2"
    figure: fig2_w
    claim: Fig. 2 does not depend on w (clearest gap in ε between w = 0 and w = 1).
    paper: no effect
    criterion: no_difference
    needs: {<<: *blocks, supplement.w: [0, 1]}
    measure: {clearest_gap: {table: fig2_w, rows: w == 0, less: w == 1}}
  - id: clique-needs-w
    section: "4.2"
    figure: fig3_w
    claim: Fig. 3 worsens as w falls (ε at w = 0, less ε at w = 1, where that is least clear).
    paper: deteriorates
    criterion: clearly_above
    bound: 0
    needs: {<<: *clique, supplement.w: [0, 1]}
    measure: {faintest_rise: {table: fig3_w, rows: w == 0, less: w == 1}}

  - id: karate-nl-split
    section: "4.3"
    figure: fig6
    claim: Newman–Leicht finds the karate club's real split (ε).
    paper: good agreement
    criterion: at_most
    bound: 0.1
    measure: {karate_error_rate: {model: newman-leicht}}
  - id: karate-hsa-is-nl
    section: "4.3"
    figure: fig6
    claim: HSA gives the same partition as Newman–Leicht (members who differ).
    paper: none
    criterion: equals
    measure: {karate_disagreement: {models: [hsa, newman-leicht]}}
  - id: karate-leaders
    section: "4.3"
    figure: fig6
    claim: >-
      APBEMA's smaller group is the dominant members (its lowest degree, less the highest degree
      outside it).
    paper: dominant nodes
    criterion: at_least
    bound: 0
    measure: {karate_degree_margin: {}}
  - id: karate-crossing
    section: "4.3"
    figure: fig7
    claim: The two maxima cross at w_c.
    paper: "0.37"
    criterion: rounds_to
    measure: {leading_crossing: {figure: fig7}}
  - id: karate-traced
    section: "4.3"
    figure: fig7
    claim: Both partitions can be traced over the whole range of w (nodes that ever move).
    paper: 0
    criterion: equals
    measure: {nodes_that_move: {figure: fig7}}
  - id: karate-factions-flat
    section: "4.3"
    figure: fig7
    claim: 𝓛 of the factions hardly changes with w (its range over that of the leaders).
    paper: very slightly
    criterion: at_most
    bound: 0.1
    measure: {range_ratio: {figure: fig7}}
  - id: karate-leaders-rise
    section: "4.3"
    figure: fig7
    claim: 𝓛 of the leaders rises all the way (its smallest step).
    paper: increases continuously
    criterion: clearly_above
    bound: 0
    measure: {smallest_step: {figure: fig7}}
  - id: dolphin-no-crossing
    section: "4.3"
    figure: fig8
    claim: The dolphins' three largest maxima do not cross (crossings).
    paper: 0
    criterion: equals
    measure: {crossings: {figure: fig8}}
  - id: dolphin-steady
    section: "4.3"
    figure: fig8
    claim: The dolphins' partitions do not change with w (nodes that ever move).
    paper: 0
    criterion: equals
    measure: {nodes_that_move: {figure: fig8}}
  - id: dolphin-gap
    section: "4.3"
    figure: fig8
    claim: The third maximum lies far below the second (that gap over the first one, at its least).
    paper: big gap
    criterion: at_least
    bound: 10
    measure: {gap_ratio: {figure: fig8}}
  - id: dolphin-second
    section: "4.3"
    figure: fig9
    claim: The second maximum is the natural split, but for this dolphin.
    paper: SN89
    criterion: equals
    measure: {strays: {table: fig9}}
  - id: dolphin-pl
    section: "4.3"
    figure: fig9
    claim: The two best partitions differ in this dolphin only.
    paper: PL
    criterion: equals
    measure: {strays: {table: fig9, against: fig4}}

  - id: constant-weights
    section: "5"
    claim: Constant weights give APBEMA (largest gap in q on karate and the dolphins).
    paper: the same
    criterion: at_most
    bound: 1.0e-6
    measure: {stated_property: {measure: change_with_constant_weights}}
  - id: links-unseen
    section: "5"
    figure: fig10
    claim: In case (i) at ω = 0, all nodes form one group (mean number of groups).
    paper: 1
    criterion: equals
    at: 0
    needs: {<<: *weights, fig10.omega: [0]}
    measure: {largest: {table: fig10, column: groups_found, rows: case == "i" and omega == 0}}
  - id: links-faint-groups
    section: "5"
    figure: fig10
    claim: In case (i), a slight ω gives more than one group (mean number of groups at ω = 0.02).
    paper: more than one group
    criterion: clearly_above
    bound: 1
    needs: {<<: *weights, fig10.omega: [0.02]}
    measure: {largest: {table: fig10, column: groups_found, rows: case == "i" and omega == 0.02}}
  - id: links-faint-error
    section: "5"
    figure: fig10
    claim: In case (i), the error rate is still high at ω = 0.02 (ε).
    paper: still high
    criterion: at_least
    bound: 0.5
    needs: {<<: *weights, fig10.omega: [0.02]}
    measure: {largest: {table: fig10, rows: case == "i" and omega == 0.02}}
  - id: links-enough
    section: "5"
    figure: fig10
    claim: In case (i), ω = 0.7 is enough to find the clique (ε).
    paper: enough
    criterion: at_most
    bound: 0.1
    at: 0.7
    needs: {<<: *weights, fig10.omega: [0.7]}
    measure: {largest: {table: fig10, rows: case == "i" and omega == 0.7}}
  - id: nulls-unseen
    section: "5"
    figure: fig10
    claim: In case (ii) at ω = 0, all nodes form one group (mean number of groups).
    paper: 1
    criterion: equals
    needs: {<<: *weights, fig10.omega: [0]}
    measure: {largest: {table: fig10, column: groups_found, rows: case == "ii" and omega == 0}}
  - id: nulls-abrupt
    section: "5"
    figure: fig10
    claim: The error of case (ii) drops sooner than that of case (i) (gap in ε at ω = 0.1).
    paper: abrupt drop
    criterion: clearly_above
    bound: 0
    needs: {<<: *weights, fig10.omega: [0.1]}
    measure:
      clearest_gap:
        {table: fig10, rows: case == "i" and omega == 0.1, less: case == "ii" and omega == 0.1}
  - id: clique-unseen
    section: "5"
    figure: fig10
    claim: Case (iii) fails at ω = 0 too (ε).
    paper: fails
    criterion: at_least
    bound: 0.5
    needs: {<<: *weights, fig10.omega: [0]}
    measure: {largest: {table: fig10, rows: case == "iii" and omega == 0}}
  - id: weights-monotone
    section: "5"
    figure: fig10
    claim: The error in Fig. 10 always falls as ω grows (clearest rise in ε from one ω to a larger).
    paper: more and more accurate
    criterion: at_most
    bound: 0
    needs: *weights
    measure: {clearest_rise_with_omega: {}}
    reason: >-
      Case (i) has a shallow minimum before ω = 1: with links weighted a little less, fewer
      background nodes are drawn into the clique. The dip is tiny beside the curve's whole fall.
  - id: nmi-weights
    section: "5"
    figure: fig10
    claim: NMI tells the same story as ε for the weights (rank correlation of 1 − NMI with ε).
    paper: qualitatively the same
    criterion: at_least
    bound: 0.9
    measure: {nmi_correlation: {table: fig10}}
