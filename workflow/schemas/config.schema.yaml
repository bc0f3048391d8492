$schema: https://json-schema.org/draft/2020-12/schema
description: config.yaml, whose comments explain each key. Limits between keys are in pipeline/config.py.

$defs:
  count: &count {type: integer, minimum: 1}
  size: &size {type: integer, minimum: 4, maximum: 2000}
  flag: &flag {type: boolean}
  text: &text {type: string, minLength: 1}
  name: &name {type: string, pattern: '^\w[\w.-]*$'}
  degree: &degree {type: number, minimum: 0}
  fraction: &fraction {type: number, minimum: 0, maximum: 1}
  start: &start {enum: [uniform-rho, random, near-flat]}
  step: &step {type: number, minimum: 0.0001, maximum: 1}
  tol: &tol {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  grid: &grid {type: array, minItems: 1, uniqueItems: true}
  degrees: &degrees {<<: *grid, items: *degree}
  fractions: &fractions {<<: *grid, items: *fraction}
  floor: &floor {type: number, minimum: 1.0e-300, maximum: 0.001}
  starts: &starts {type: [integer, string], minimum: 1, pattern: "^auto$", description: auto or a whole number}
  seed: &seed {type: integer, minimum: 0}
  list: &list {type: array, uniqueItems: true}
  section: &section {type: object, additionalProperties: false}
  source: &source
    <<: *section
    required: [urls, fingerprint]
    properties:
      urls: {type: array, items: {type: string, pattern: "^https?://", description: an address with http or https}}
      fingerprint: {type: string, pattern: "^[0-9a-f]{64}$", description: 64 hexadecimal digits}

# A key that is newer than version 0.1 has a default, so that older files keep working.
<<: *section
required:
  [seed, realizations, starts, offline, realizations_per_job, sweeps, fig2, fig3, fig10,
   small_networks, fig5, supplement, sources]
properties:
  seed: *seed
  realizations: *count
  starts: *starts
  offline: *flag
  realizations_per_job: *count
  sweeps:
    <<: *section
    required: [start, tol, max_iter, log_floor]
    properties:
      start: *start
      tol: *tol
      max_iter: *count
      log_floor: *floor
  fig2:
    <<: *section
    required: [n, k_intra, k_inter]
    properties: {n: *size, k_intra: *degree, k_inter: *degrees}
  fig3:
    <<: *section
    required: [n, clique_size, k_bg]
    properties: {n: *size, clique_size: {type: integer, minimum: 2}, k_bg: *degrees}
  fig10:
    <<: *section
    required: [k_bg, omega, weighted_e_step]
    properties: {k_bg: *degree, omega: *fractions, weighted_e_step: *flag}
  small_networks:
    <<: *section
    required: [start, starts, tol, max_iter, w_step]
    properties:
      start: *start
      starts: *count
      tol: *tol
      max_iter: *count
      w_step: *step
      star_leaves: {type: integer, minimum: 2, default: 6}
  fig5:
    <<: *section
    required: [groups, starts, refine]
    properties:
      groups: {type: integer, minimum: 1, maximum: 115}
      starts: *count
      refine: *flag
      start: {enum: [mixed, spectral, uniform-rho, random, near-flat], default: mixed}
      tol: {<<: *tol, default: 1.0e-6}
      max_iter: {<<: *count, default: 3000}
      plain_start: {<<: *start, default: random}
      plain_starts: {<<: *count, default: 1000}
  properties:
    <<: *section
    default: {}
    properties:
      tol: {<<: *tol, default: 1.0e-5}
      max_iter: {<<: *count, default: 300}
      isolated:
        <<: *section
        default: {}
        properties:
          n: {<<: *size, multipleOf: 2, default: 60}
          mean_degrees: {<<: *degrees, default: [3, 6, 12, 26]}
          counts: {<<: *grid, items: *count, default: [5, 20]}
          realizations: {type: integer, minimum: 2, default: 20}
          starts: {<<: *count, default: 100}
          count_on_real: {<<: *count, default: 5}
      iterations:
        <<: *section
        default: {}
        properties:
          n: {<<: *size, multipleOf: 2, default: 60}
          k_intra: {<<: *degree, default: 13}
          k_inter: {<<: *degree, default: 6}
          realizations: {type: integer, minimum: 2, default: 200}
          starts: {<<: *count, default: 4}
      inner_cycle:
        <<: *section
        default: {}
        properties:
          w: {<<: *fractions, default: [0, 0.25, 0.5, 0.75]}
          starts: {<<: *count, default: 30}
  supplement:
    <<: *section
    required: [realizations, starts, starts_k_bg, w_realizations, w, w_k_inter, w_k_bg]
    properties:
      realizations: *count
      starts: {<<: *grid, items: *count}
      uniform_starts: {<<: *list, items: *count, default: [500, 1000, 2000, 3000]}
      starts_k_bg: *degrees
      search_starts: {<<: *grid, items: *count, default: [100, 1000]}
      search_realizations: {<<: *count, default: 100}
      start_kinds_k_bg: {<<: *degrees, default: [1, 2, 3, 4, 5, 6, 7]}
      football_seeds: {<<: *count, default: 7}
      w_realizations: *count
      w: *fractions
      w_k_inter: *degrees
      w_k_bg: *degrees
      complement_k_inter: {<<: *degrees, default: [4, 5, 6, 7, 8]}
      log_floors: {<<: *grid, items: *floor, default: [1.0e-300, 1.0e-30, 1.0e-12, 1.0e-6]}
  robustness:
    <<: *section
    default: {}
    properties:
      seeds: {<<: *list, items: *seed, default: [1, 2, 3]}
      starts: {<<: *list, items: *starts, default: [40, 100]}
      deep_starts: {<<: *list, items: *count, default: [2000]}
      deep_realizations: {<<: *count, default: 100}
      log_floors: {<<: *list, items: *floor, default: [1.0e-6, 1.0e-30]}
      k_inter: {<<: *degrees, default: [0, 2, 4, 6, 8, 13, 20, 22, 26]}
  extension:
    <<: *section
    default: {}
    properties:
      realizations: {<<: *count, default: 200}
      k_inter: {<<: *degrees, default: [0, 3, 5, 6, 7, 8, 9, 11, 13, 17, 19, 20, 21, 23, 26]}
      k_bg: {<<: *degrees, default: [1, 3, 5, 7, 8, 10, 12, 14]}
  sources:
    <<: *section
    required: [timeout, retries, karate, dolphins, football]
    properties:
      timeout: {type: number, exclusiveMinimum: 0, maximum: 3600}
      retries: {type: integer, minimum: 0}
      karate: *source
      dolphins: *source
      football: *source
  figures:
    <<: *section
    type: [object, "null"]
    properties:
      style: {type: [string, "null"], minLength: 1}
      width: {type: [number, "null"], minimum: 2.5, maximum: 20}
      formats: {<<: *grid, items: {enum: [pdf, png, svg, eps, tiff]}}
      annotations: *flag
  # Each is checked as a whole config, once it is laid over this one.
  scenarios: {type: [object, "null"], propertyNames: *name, additionalProperties: {type: [object, "null"]}}
  original_points: {type: [string, "null"], default: null}
  custom: {type: [object, "null"]}
  experiments:
    type: [object, "null"]
    propertyNames: *name
    additionalProperties:
      <<: *section
      required: [benchmark, methods]
      properties:
        benchmark: *text
        parameters: {type: [object, "null"], additionalProperties: {}}
        vary:
          type: object
          maxProperties: 2
          additionalProperties: {<<: *grid, items: {type: [number, string]}}
        methods:
          {<<: *grid, type: [array, object], items: *text, minProperties: 1, additionalProperties: *text}
        baseline: *text
        realizations: *count
        measures:
          <<: *grid
          items: {enum: [ami, ari, nmi, error_rate, misplaced_nodes, objective, groups_found, seconds]}
        layout: {enum: [panels, curves, map]}
        axis_labels: {type: object, additionalProperties: *text}
        log_axes: {<<: *list, items: *text}
        failures: {enum: [stop, record]}
        timeout: {type: number, exclusiveMinimum: 0}
        weighted: *flag
        depends: {<<: *list, items: *text}
  networks:
    type: [object, "null"]
    propertyNames: *name
    additionalProperties:
      <<: *section
      required: [path]
      properties:
        path: *text
        groups: {type: [integer, string], minimum: 1, pattern: "^(auto|coarse|[1-9][0-9]*x[1-9][0-9]*)$",
          description: "a number, auto, coarse, or a pair as in 3x2"}
        directed: *flag
        direction: {enum: [out, in, both]}
        missing: {enum: [absent, unknown]}
        format: {enum: [edges, matrix, incidence, sif, adjlist, gml, graphml, gexf, pajek, mtx, json]}
        encoding: *text
        header: *flag
        columns: {type: array, minItems: 2, maxItems: 2, items: {type: [string, integer]}}
        sheet: *text
        keep_zeros: *flag
        na_values: &values {type: [array, string, number], items: {type: [string, number]}}
        drop_columns: *values
        "yes": *values
        case: {enum: [ignore, match]}
        weights: {enum: [ignore, strong, low]}
        max_weight: {type: number}
        decimal: {enum: [".", ","]}
        min_weight: {type: number}
        weight_column: &column {type: [string, integer]}
        two_mode: *flag
        labels: *text
        label_column: *column
        confidence: *text
        default_confidence: {type: number, minimum: 0}
        weighted_e_step: *flag
        seed: *seed
        model: {enum: []}  # filled in from search/models.py
        w: *fraction
        starts: *count
        start: {enum: [mixed, spectral, uniform-rho, random, near-flat]}
        start_from: *text
        refine: *flag
        tol: *tol
        max_iter: *count
        max_groups: *count
        repeats: *count
        scan: *flag
        step: *step
        maxima: *count
        min_difference: *fraction
