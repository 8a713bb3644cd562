$schema: https://json-schema.org/draft/2020-12/schema
description: The settings of the study of gene paths, in config/genes.yaml.

$defs:
  count: &count {type: integer, minimum: 1}
  source: &source
    type: object
    additionalProperties: false
    required: [file, sha256]
    properties:
      file: {type: string, pattern: '^\w[\w.-]*$'}
      sha256: {type: string, pattern: '^[0-9a-f]{64}$'}

type: object
additionalProperties: false
required: [base, credit, order, window, concentration, pieces, genomes]
properties:
  base: {type: string}
  credit: {type: string}
  order: {type: integer, minimum: 0}
  window: *count
  concentration: {enum: [moments, likelihood]}
  pieces:
    type: object
    propertyNames: {type: integer, minimum: 1000}
    additionalProperties: *count
  genomes:
    type: object
    minProperties: 2
    propertyNames: {type: string, pattern: '^(?!(logs|tables|figures|finder)$)\w[\w-]*$'}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [sequences, annotation]
      properties:
        genetic_code: *count
        sequences: *source
        annotation: *source
