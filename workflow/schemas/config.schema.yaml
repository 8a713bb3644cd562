$schema: https://json-schema.org/draft/2020-12/schema
description: The settings of the workflow; config/README.md explains them.

$defs:
  count: &count {type: integer, minimum: 1, maximum: 10000000}
  positive: &positive {type: number, minimum: 1.0e-100, maximum: 1.0e+100}
  text: &text {type: [string, "null"], minLength: 1}
  flag: &flag {type: boolean}
  by_state: &by_state
    type: [number, array]
    minimum: 0.01
    items: {type: number, minimum: 0.01}
    minItems: 6
    maxItems: 6
  split: &split
    type: [object, "null"]
    additionalProperties: false
    properties:
      min_length: *count
      max_length: {type: [integer, "null"], minimum: 1}
      longest: *flag
      typical_length: *count
      train_size: *count
      test_size: *count
  seed: &seed {type: integer, minimum: 0, maximum: 18446744073709551615}
  counts: &counts {type: array, minItems: 1, uniqueItems: true, items: *count}
  sources: &sources
    {type: array, minItems: 1, uniqueItems: true, items: {type: string, enum: [flip, bamboo]}}
  share: &share {type: [number, "null"], exclusiveMinimum: 0, maximum: 1}
  unresolved: &unresolved {type: string, enum: [coil, drop]}
  simulation: &simulation
    type: object
    additionalProperties: false
    properties:
      chains: *count
      lengths:
        type: object
        additionalProperties: false
        properties:
          median: {type: number, minimum: 1, maximum: 1000000}
          sigma: {type: number, minimum: 0, maximum: 2}
          minimum: *count
      transition_concentration: *by_state
      emission_concentration: *by_state
  grid: &grid
    type: array
    uniqueItems: true
    items: {type: array, minItems: 2, maxItems: 2, items: {type: string}}

type: object
additionalProperties: false
properties:
  corpus: {type: string, minLength: 1}
  labels: {type: string, enum: [six, three, as-is, genes]}
  min_helix: {<<: *count, type: [integer, "null"]}
  min_strand: {<<: *count, type: [integer, "null"]}
  name: *text
  mirror: *text
  skip_bad: *flag
  # wiring/reading_schema.py adds reading and sequences_reading.
  seed: *seed
  order: {type: integer, minimum: 0}
  pseudocount: {type: number, minimum: 0, maximum: 1.0e+100}
  sources: *sources
  near_duplicate_share: *share
  unresolved: *unresolved
  label_rules:
    type: object
    additionalProperties: false
    properties: {min_helix: *counts, min_strand: *counts}
  train_size: *count
  test_size: *count
  splits:
    type: object
    additionalProperties: *split
  extra_methods:
    type: object
    additionalProperties:
      type: [object, "null"]
      additionalProperties: false
      properties:
        function: *text
        options: {type: [object, "null"]}
        paths: *text
  starts: *count
  max_iterations: *count
  em_tolerance: {type: number, minimum: 0, maximum: 1.0e+100}
  em_max_iterations: *count
  c_values: {type: array, minItems: 1, uniqueItems: true, items: *positive}
  resamples: {type: integer, minimum: 20, maximum: 1000000}
  shard_size: {type: [integer, string], minimum: 1, pattern: "^auto$"}
  sensitivity:
    type: object
    additionalProperties: false
    properties:
      starts: *count
      variants:
        type: object
        propertyNames: {pattern: "^(?!main$)[A-Za-z0-9][A-Za-z0-9_.-]*$"}
        additionalProperties:
          type: [object, "null"]
          additionalProperties: false
          properties:
            min_helix: *count
            min_strand: *count
            sources: *sources
            near_duplicate_share: *share
            unresolved: *unresolved
            simulation: *simulation
            split_seed: *seed
            train_size: *count
            starts: *count
            prior: {type: string, enum: [moments, likelihood]}
  algorithms:
    type: object
    additionalProperties: false
    properties:
      chain: *text
      length: *count
      starts: {<<: *count, minimum: 2}
      cases:
        type: object
        additionalProperties: false
        properties: {1a: *grid, 1b: *grid, 2a: *grid, 2b: *grid}
  extensions:
    type: object
    additionalProperties: false
    properties:
      posterior_chains: *count
      posterior_sweeps: *count
      control:
        type: object
        additionalProperties: false
        properties:
          concentrations:
            {type: array, minItems: 1, uniqueItems: true, items: {type: number, minimum: 1}}
          train_size: *count
          test_size: *count
          starts: *count
  simulation: *simulation
  sequences: *text
  model: *text
  method: {type: string}  # one of hmmseg.methods.table
  genomes:
    {type: [string, array, "null"], minLength: 1, minItems: 1, items: {type: string, minLength: 1}}
  gene_finding:
    type: object
    additionalProperties: false
    properties:
      meta: *flag
      code: {type: [integer, "null"], minimum: 1}
      circular: *flag
      closed: *flag
      min_gene: *count
      prior: *text
      formats:
        type: array
        minItems: 1
        uniqueItems: true
        items: {type: string, enum: [gff3, gbk, gtf, bed, faa, ffn]}
