$schema: https://json-schema.org/draft/2020-12/schema
description: The settings of the study of the gene finder, in config/gene-finder.yaml.

type: object
additionalProperties: false
required: [genomes, credit, contigs]
properties:
  genomes: {type: string, minLength: 1}
  credit: {type: string}
  contigs:
    type: object
    propertyNames: {type: integer, minimum: 300}
    additionalProperties: {type: integer, minimum: 1}
