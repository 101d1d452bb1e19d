# Every setting of the workflow. A preset gives them all; a user's file gives those that differ.
#
# Two keywords are ttpkit's own. A preset's key is dropped if the user sets one that it `yields_to`,
# and a section `inherits` some keys that the user sets in the section around it.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
required: [preset, studies, job_seconds]
properties:
  preset: {type: string, pattern: '^[\w-]+$', description: The file in config/ to start from.}
  studies:
    type: array
    minItems: 1
    uniqueItems: true
    items: &study {enum: [greedy, scenarios, rws, wsm, ibea, comparison]}
  job_seconds: {$ref: "#/$defs/seconds", description: About how long one batch of runs takes.}
  data: {type: string, description: "A folder with TSPLIB files, in place of TTPKIT_DATA."}
  mirrors:
    type: array
    items: {type: string}
    description: Web addresses of TSPLIB files, with {base} for the name.
  linkern: {type: string, description: "The path of Concorde's linkern, to make the tours."}
  seed:
    <<: &seed
      oneOf: [{type: integer, minimum: 0}, {const: per-algorithm}]
      description: >-
        give a whole number, from which run k of every algorithm gets the same seed, or
        "per-algorithm" for a seed of its own for each algorithm, instance and run
    default: 0
  clock:
    <<: &clock {enum: [cpu, wall], description: The time that every run is charged.}
    default: cpu
  reuse:
    type: array
    items: *study
    description: The studies that take what they can from the preset's archive, or "all".
  recompute:
    type: array
    items: {type: string}
    description: The algorithms that are computed even under reuse.
  redraw:
    type: boolean
    description: Draw the results of the archive, and compute nothing. `make redraw` sets it.
  archiving:
    type: boolean
    description: Compute what the archive lacks, for the rule `archive`. `make archive` sets it.

  greedy:
    type: object
    additionalProperties: false
    required: [instances, tours, iterations, alphas, delta, return_leg]
    dependentRequired: {mixes: [rewards]}
    properties:
      instances: {$ref: "#/$defs/names"}
      tours: {$ref: "#/$defs/count", description: "Tours, and so runs, per instance."}
      stored_tours:
        type: boolean
        description: Take linkern's stored tours, of which there are 300 for each of the paper's bases.
        yields_to: [linkern]
      more_tours:
        type: object
        additionalProperties: {$ref: "#/$defs/count"}
        description: The number of tours on which HH5 and HH6 are compared, for some instances.
        yields_to: [instances, tours]
      iterations: {$ref: "#/$defs/count", description: Of each hyper-heuristic.}
      alphas:
        type: array
        minItems: 1
        uniqueItems: true
        items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      delta: {type: number, minimum: 0}
      mutation_rate: &rate
        type: number
        minimum: 0
        maximum: 1
        description: Of the hyper-heuristics. Without it they have the paper's 0.1.
      other_rate:
        <<: *rate
        description: HH1 to HH5 are run again at this mutation rate, unless it is 0.
      return_leg: {type: boolean, description: Count the way home in the rewards' distances.}
      rewards:
        type: array
        description: Your own rewards, which run beside r1 to r7.
        minItems: 1
        items:
          oneOf: [{type: string, pattern: '.:\w+$'}]
          description: give each reward as "file.py:name"
      mixes:
        type: array
        uniqueItems: true
        items: {enum: [hh1, hh2, hh3, hh4, hh5, hh6]}
        description: These hyper-heuristics are also run with your rewards added to their own.

  scenarios:
    type: object
    additionalProperties: false
    required: [instances, sets, delta, runs]
    oneOf: &one_limit [{required: [seconds]}, {required: [iterations]}]
    description: &limit give either seconds or iterations
    dependentRequired: &rate_needs_seconds {seconds_per_1000_cities: [seconds]}
    properties:
      <<: &budget
        <<: &longer
          runs: {$ref: "#/$defs/runs"}
          seconds: &seconds {$ref: "#/$defs/seconds", yields_to: [iterations]}
          seconds_per_1000_cities:
            type: number
            minimum: 0
            description: Added to seconds.
            yields_to: [iterations]
          iterations: &iterations {$ref: "#/$defs/count", yields_to: [seconds]}
        tandem_runs: {type: integer, minimum: 0, description: Runs for the extra column.}
      instances: {$ref: "#/$defs/names"}
      thorough: &thorough
        <<: &follows_the_study
          yields_to: [seconds, seconds_per_1000_cities, iterations, generations]
          inherits: [runs]
        type: object
        additionalProperties: false
        required: [instances, runs]
        oneOf: *one_limit
        description: *limit
        dependentRequired: *rate_needs_seconds
        properties:
          instances: &judged
            $ref: "#/$defs/names"
            description: Those of the study's instances that get this budget instead.
          <<: *longer
      overflow_runs:
        $ref: "#/$defs/runs"
        description: Runs in which scenarios may overflow; by default, as many as the others.
        yields_to: [runs]
      c5:
        type: object
        description: C5's parameters.
        additionalProperties: false
        properties: {passes: {type: integer, minimum: 0}}
      sets:
        type: array
        uniqueItems: true
        items: {enum: [A, B, C]}
        description: The paper's sets. Yours go under own_sets.
      own_sets:
        type: object
        additionalProperties: {type: string}
        description: For each name, "file.py:function", or a CSV file with {instance} in its path.
      delta: {type: number, minimum: 0}

  rws:
    type: object
    additionalProperties: false
    required: [bases, runs]
    oneOf: *one_limit
    description: *limit
    dependentRequired: *rate_needs_seconds
    properties:
      <<: *budget
      bases: {$ref: "#/$defs/names", description: Each gives one instance of each category.}
      as_authors:
        type: array
        uniqueItems: true
        items: {enum: [rws, cs2sa, rws exponent 1]}
        description: >-
          These start from their authors' stored tours; either exponent of RWS stands for both.
          It has no effect if a base is not one of the paper's.
      printed_runs: {type: integer, minimum: 0, description: Runs of RWS as the paper prints it.}
      share:
        type: number
        exclusiveMinimum: 0
        yields_to: [seconds, iterations]
        description: >-
          RWS and S5 get this share of the restarts and tours that their authors' programs make in
          600 s, and CS2SA* runs until it stops. The study's limit holds only for the other runs.

  wsm:
    type: object
    additionalProperties: false
    required: [instances, runs, keep, competition, unseen, unseen_capacities, tuning]
    oneOf: &limit_or_share [{required: [seconds]}, {required: [iterations]}, {required: [share]}]
    description: &or_share give one of seconds, iterations and share
    dependentRequired: *rate_needs_seconds
    properties:
      <<: &counted
        runs: {$ref: "#/$defs/runs"}
        seconds: {$ref: "#/$defs/seconds", yields_to: [iterations, share]}
        seconds_per_1000_cities: {type: number, minimum: 0, yields_to: [iterations, share]}
        iterations: {$ref: "#/$defs/count", yields_to: [seconds, share]}
        keep: {type: integer, minimum: 100, description: The most solutions stored of one front.}
        share:
          type: number
          exclusiveMinimum: 0
          description: Of the work that the authors' programs do in 600 s.
          yields_to: [seconds, seconds_per_1000_cities, iterations]
      tandem_runs: {type: integer, minimum: 0}
      instances:
        description: give a list of instances, or "all" for the paper's 960
        oneOf: [{$ref: "#/$defs/names"}, {const: all}]
      thorough:
        <<: &part_of_wsm
          yields_to: [seconds, seconds_per_1000_cities, iterations, share]
          inherits: [runs, keep]
          type: object
          additionalProperties: false
          oneOf: *limit_or_share
          description: *or_share
          dependentRequired: *rate_needs_seconds
        required: [runs]
        anyOf: [{required: [instances]}, {required: [bases]}]
        properties:
          <<: *counted
          instances: {<<: *judged, yields_to: [bases]}
          bases:
            <<: &grid_bases
              type: array
              minItems: 1
              uniqueItems: true
              items: {enum: [eil51, pr152, a280, dsj1000, fnl4461, usa13509, pla33810, pla85900]}
            description: All of the study's instances on these bases get this budget instead.
            yields_to: [instances]
      grid_keep:
        type: integer
        minimum: 100
        description: In place of keep for the grid's short runs.
        yields_to: [keep]
      smaller: &sample  # So many instances are drawn at random, for the claim on those of this size.
        <<: *part_of_wsm
        required: [bases, count, runs]
        properties:
          <<: *counted
          count: {$ref: "#/$defs/count"}
          bases: {type: array, minItems: 1, uniqueItems: true, items: {enum: [eil51, pr152, a280]}}
      larger:
        <<: *sample
        properties:
          <<: *counted
          count: {$ref: "#/$defs/count"}
          bases:
            type: array
            minItems: 1
            uniqueItems: true
            items: {enum: [dsj1000, fnl4461, usa13509, pla33810, pla85900]}
      own_tuning:
        type: object
        additionalProperties: false
        required: [bases, count, trials]
        description: So many groups are drawn at random and tuned, for Figure 2 alone.
        properties:
          count: {$ref: "#/$defs/count"}
          trials: {$ref: "#/$defs/count", description: Each is a run on all ten instances.}
          first_count:
            $ref: "#/$defs/count"
            description: The count before any result was seen. The claim says how many were added.
          bases: *grid_bases
      competition:
        type: object
        additionalProperties: false
        required: [bases, runs]
        oneOf: *one_limit
        description: *limit
        dependentRequired: *rate_needs_seconds
        properties:
          <<: *budget
          bases: {type: array, minItems: 1, items: {enum: [a280, fnl4461, pla33810]}}
      unseen: {$ref: "#/$defs/names", description: "Groups such as pr76_3_unc, always tuned."}
      unseen_runs:
        $ref: "#/$defs/count"
        description: In place of runs on the unseen instances.
        yields_to: [runs]
      unseen_control:
        type: boolean
        description: Also run WSM without local search there. The claim's margin needs that.
      unseen_capacities: {type: array, minItems: 1, items: {type: integer, minimum: 1, maximum: 10}}
      tuning:
        type: object
        additionalProperties: false
        required: [source, trials]
        oneOf: *one_limit
        description: *limit
        dependentRequired: *rate_needs_seconds
        properties:
          source: {enum: [published, optuna], description: Of the other groups' parameters.}
          trials: {$ref: "#/$defs/count"}
          seconds: *seconds
          iterations: *iterations

  ibea:
    type: object
    additionalProperties: false
    required: [instances, runs, generations, tours, rivals]
    properties:
      instances: {$ref: "#/$defs/names"}
      runs: {$ref: "#/$defs/runs"}
      generations: {$ref: "#/$defs/count"}
      tours: {$ref: "#/$defs/count", description: "Runs of each tour generator, of which up to 100 distinct tours are kept."}
      match_time:
        type: boolean
        description: Give the rivals the CPU time that the IBEA took for Table 1, not their own limit.
        yields_to: [rivals.seconds, rivals.seconds_per_1000_cities, rivals.iterations]
      lkh: {type: string, description: "The path of LKH, to add it to the generators."}
      rivals:
        type: object
        additionalProperties: false
        required: [runs]
        oneOf: *one_limit
        description: *limit
        dependentRequired: *rate_needs_seconds
        properties:
          <<: *budget
          seconds_by_instance:
            type: object
            additionalProperties: {$ref: "#/$defs/seconds"}
            description: In place of the limit, and of match_time, on these instances.
            yields_to: [seconds, seconds_per_1000_cities, iterations, ibea.match_time, ibea.generations]

  comparison:  # These are the keys of an experiment, which docs/experiments.md describes.
    type: object
    additionalProperties: false
    required: [instances, algorithms]
    properties:
      instances: {}
      algorithms: {}
      rules: {}
      baseline: {}
      command: {}
      runs: {$ref: "#/$defs/runs"}
      seconds: {$ref: "#/$defs/seconds", yields_to: [iterations, evaluations]}
      seconds_per_1000_cities: {type: number, minimum: 0, yields_to: [iterations, evaluations]}
      iterations: {$ref: "#/$defs/count", yields_to: [seconds, evaluations]}
      evaluations: {$ref: "#/$defs/count", yields_to: [seconds, iterations]}
      seed: *seed
      clock: *clock

$defs:
  runs: {type: integer, minimum: 1, maximum: 10000}
  count: {type: integer, minimum: 1, maximum: 1000000000000}
  seconds: {type: number, exclusiveMinimum: 0, maximum: 100000000}
  names: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
