# Every setting of the workflow. A preset gives them all; a user's file gives those that differ.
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
    items: {enum: [greedy, scenarios, rws, wsm, ibea, comparison, survey]}
  job_seconds: {$ref: "#/$defs/seconds", description: About how long one batch of runs takes.}
  data: {type: string, description: "A folder with TSPLIB files, in place of TTPKIT_DATA."}
  mirrors:
    type: array
    items: {type: string}
    description: Web addresses of TSPLIB files, with {base} for the name.
  linkern: {type: string, description: "The path of Concorde's linkern, to make the tours."}
  seed: &seed
    type: integer
    minimum: 0
    description: With it, run k has the same seed for every algorithm. Without, each has its own.
  clock: &clock
    enum: [cpu, wall]
    description: What every run is charged. Without it, ours are charged CPU time, and users' the wall's.
  rerun_other_versions:
    type: boolean
    description: Make again the runs that other versions of NumPy, Numba or SciPy made.
  committed_rows:
    type: boolean
    description: Keep each run's row in results/PRESET/STUDY/rows, and count those there as done.

  greedy:
    type: object
    additionalProperties: false
    required: [instances, tours, iterations, alphas, delta, return_leg]
    properties:
      instances: {$ref: "#/$defs/names"}
      tours: {$ref: "#/$defs/count", description: "Tours, and so runs, per instance."}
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
        description: HH1, HH2, HH3 and HH5 are run again at this mutation rate, unless it is 0.
      return_leg: {type: boolean, description: Count the way home in the rewards' distances.}

  scenarios:
    type: object
    additionalProperties: false
    required: [instances, sets, delta, runs]
    oneOf: &one_limit [{required: [seconds]}, {required: [iterations]}]
    description: &limit give either seconds or iterations
    properties:
      <<: &budget
        runs: {$ref: "#/$defs/count"}
        seconds: {$ref: "#/$defs/seconds"}
        seconds_per_1000_cities: {type: number, minimum: 0, description: Added to seconds.}
        iterations: {$ref: "#/$defs/count"}
        tandem_runs: {type: integer, minimum: 0, description: Runs for the extra column.}
      instances: {$ref: "#/$defs/names"}
      thorough: &thorough
        type: object
        additionalProperties: false
        required: [instances, runs]
        oneOf: *one_limit
        description: *limit
        properties:
          instances: &judged
            $ref: "#/$defs/names"
            description: Those of the study's instances that get this budget instead.
          runs: {$ref: "#/$defs/count"}
          seconds: {$ref: "#/$defs/seconds"}
          seconds_per_1000_cities: {type: number, minimum: 0}
          iterations: {$ref: "#/$defs/count"}
      sets: {type: array, minItems: 1, uniqueItems: true, items: {enum: [A, B, C]}}
      delta: {type: number, minimum: 0}

  rws:
    type: object
    additionalProperties: false
    required: [bases, runs]
    oneOf: *one_limit
    description: *limit
    properties:
      <<: *budget
      bases: {$ref: "#/$defs/names", description: Each gives one instance of each category.}
      as_authors:
        type: array
        uniqueItems: true
        items: {enum: [rws, cs2sa, rws exponent 1]}
        description: >-
          These are also run from their authors' stored tours and with their two bugs, and the
          verdicts rest on those runs. It has no effect if a base is not one of the paper's.
      printed_runs: {type: integer, minimum: 0, description: Runs of RWS as the paper prints it.}
      category_c:
        type: object
        additionalProperties: false
        required: [runs]
        oneOf: *one_limit
        description: *limit
        properties: &longer  # The four rivals are run again on category C, with this budget.
          runs: {$ref: "#/$defs/count"}
          seconds: {$ref: "#/$defs/seconds"}
          seconds_per_1000_cities: {type: number, minimum: 0}
          iterations: {$ref: "#/$defs/count"}

  wsm:
    type: object
    additionalProperties: false
    required: [instances, runs, keep, competition, unseen, unseen_capacities, tuning]
    oneOf: *one_limit
    description: *limit
    properties:
      <<: *budget
      instances:
        description: give a list of instances, or "all" for the paper's 960
        oneOf: [{$ref: "#/$defs/names"}, {const: all}]
      thorough: *thorough
      keep: {type: integer, minimum: 100, description: The most solutions stored of one front.}
      grid_keep: {type: integer, minimum: 100, description: In place of keep for the grid's short runs.}
      smaller: &sample  # So many instances are drawn at random, for the claim on those of this size.
        type: object
        additionalProperties: false
        required: [bases, count, runs]
        oneOf: *one_limit
        description: *limit
        properties:
          <<: *longer
          count: {$ref: "#/$defs/count"}
          bases: {type: array, minItems: 1, uniqueItems: true, items: {enum: [eil51, pr152, a280]}}
      larger:
        <<: *sample
        properties:
          <<: *longer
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
          bases:
            type: array
            minItems: 1
            uniqueItems: true
            items: {enum: [eil51, pr152, a280, dsj1000, fnl4461, usa13509, pla33810, pla85900]}
      competition:
        type: object
        additionalProperties: false
        required: [bases, runs]
        oneOf: *one_limit
        description: *limit
        properties:
          <<: *budget
          bases: {type: array, minItems: 1, items: {enum: [a280, fnl4461, pla33810]}}
      unseen: {$ref: "#/$defs/names", description: "Groups such as pr76_3_unc, always tuned."}
      unseen_runs: {$ref: "#/$defs/count", description: In place of runs on the unseen instances.}
      unseen_capacities: {type: array, minItems: 1, items: {type: integer, minimum: 1, maximum: 10}}
      tuning:
        type: object
        additionalProperties: false
        required: [source, trials]
        oneOf: *one_limit
        description: *limit
        properties:
          source: {enum: [published, optuna], description: Of the other groups' parameters.}
          trials: {$ref: "#/$defs/count"}
          seconds: {$ref: "#/$defs/seconds"}
          iterations: {$ref: "#/$defs/count"}

  ibea:
    type: object
    additionalProperties: false
    required: [instances, runs, generations, tours, rivals]
    properties:
      instances: {$ref: "#/$defs/names"}
      runs: {$ref: "#/$defs/count"}
      generations: {$ref: "#/$defs/count"}
      table1_runs: {$ref: "#/$defs/count", description: "If more than runs, FPS gets so many, for Table 1."}
      table1_generations:
        $ref: "#/$defs/count"
        description: If more than generations, FPS is run again for this many, for Table 1.
      thorough:
        type: object
        additionalProperties: false
        required: [instances, runs, generations]
        properties:
          instances: *judged
          runs: {$ref: "#/$defs/count"}
          generations: {$ref: "#/$defs/count"}
      tours: {$ref: "#/$defs/count", description: "Runs of each tour generator, of which up to 100 distinct tours are kept."}
      match_time:
        type: boolean
        description: Give the rivals the CPU time that the IBEA took for Table 1, not their own limit.
      lkh: {type: string, description: "The path of LKH, to add it to the generators."}
      rivals:
        type: object
        additionalProperties: false
        required: [runs]
        oneOf: *one_limit
        description: *limit
        properties:
          <<: *budget
          seconds_by_instance:
            type: object
            additionalProperties: {$ref: "#/$defs/seconds"}
            description: >-
              In place of the limit, and of match_time, on these instances. A preset's are dropped
              if you set either of those, or the generations.

  comparison:
    type: object
    additionalProperties: false
    required: [instances, algorithms, runs]
    oneOf: *one_limit
    description: *limit
    properties:
      <<: *budget
      seed: *seed
      clock: *clock
      instances:
        description: give a list of names and files, or "categorised" for the usual 60
        oneOf: [{$ref: "#/$defs/names"}, {const: categorised}]
      algorithms:
        type: array
        minItems: 1
        items:
          type: [string, object]
          additionalProperties: false
          required: [name]
          properties:
            name: {type: string, minLength: 1, description: The label in the tables.}
            algorithm: {type: string, description: "One of ttpkit's, if not the name."}
            function: {type: string, pattern: ":", description: "file.py:function"}
            command: {type: string, minLength: 1, description: A template of a command line.}
            files:
              $ref: "#/$defs/names"
              description: Further files or folders that a command reads; a change reruns it.
            parameters: {type: object}
            grid:
              type: object
              additionalProperties: {type: array, minItems: 1}
              description: Values to try for some parameters. Each combination is an algorithm.

  survey:
    type: object
    additionalProperties: false
    required: [instances, runs, iterations]
    properties:
      instances:
        description: give a list of benchmark names or patterns, or "all" for the 9,720
        oneOf: [{$ref: "#/$defs/names"}, {const: all}]
      <<: &work
        runs: {$ref: "#/$defs/count"}
        iterations: {$ref: "#/$defs/count", description: Of tandem.}
        iterations_per_1000_cities: {type: number, minimum: 0, description: Added to iterations.}
      longer:
        type: array
        description: Further runs, on those of these instances that the survey has.
        items:
          type: object
          additionalProperties: false
          required: [instances, runs, iterations]
          properties:
            <<: *work
            instances: {$ref: "#/$defs/names"}
      proofs:
        type: object
        additionalProperties: false
        required: [count]
        oneOf: *one_limit
        description: *limit
        properties:
          count:
            type: integer
            minimum: 0
            description: The exact solver gets so many instances, the likeliest proofs first.
          seconds: {$ref: "#/$defs/seconds"}
          iterations: {$ref: "#/$defs/count"}
          megabytes: {$ref: "#/$defs/count", description: The limit on a proof's tables.}

$defs:
  count: {type: integer, minimum: 1, maximum: 1000000000000}
  seconds: {type: number, exclusiveMinimum: 0, maximum: 100000000}
  names: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
