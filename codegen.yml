schema: src/modules/*/*/schema.graphql
generates:
  schema.graphql:
    plugins: [schema-ast]
  # One file for each part of the app, so that a student's browser loads none of the office's operations.
  src/web/generated/shell.ts:
    documents: src/web/{api,shell,sign-in}/**/*.graphql
    plugins: &web-plugins [typescript-operations, typed-document-node]
    config: &web-config
      documentMode: string
      useTypeImports: true
      strictScalars: true
      scalars:
        DateTime: string
  src/web/generated/student.ts:
    documents: src/web/{api,student}/**/*.graphql
    plugins: *web-plugins
    config: *web-config
  src/web/generated/player.ts:
    documents: src/web/player/**/*.graphql
    plugins: *web-plugins
    config: *web-config
  src/web/generated/office.ts:
    documents: src/web/{api,office}/**/*.graphql
    plugins: *web-plugins
    config: *web-config
  src/generated/graphql.ts:
    plugins: [typescript]
    config: &server-config
      useTypeImports: true
      enumsAsTypes: true
      strictScalars: true
      scalars:
        DateTime: Date
  # Apart from the schema's types, because it names every floor's models. Only resolvers import it.
  src/generated/resolvers.ts:
    plugins:
      - add:
          content: import type * as Types from "./graphql.js";
      - typescript-resolvers
    config:
      <<: *server-config
      namespacedImportName: Types
      useIndexSignature: true
      contextType: ../modules/ground/api/context.js#Context
      mapperTypeSuffix: Model
      mappers:
        Viewer: ../modules/ground/actor/actor.js#Actor
        Tenant: ./prisma/client.js#Tenant
        Person: ./prisma/client.js#Person
        Activity: ./prisma/client.js#Activity
        ApiKey: ./prisma/client.js#ApiKey
        StaffMember: ./prisma/client.js#Person
        Mail: ./prisma/client.js#Mail

        Round: ./prisma/client.js#Round
        Pool: ./prisma/client.js#Pool
        Participant: ../modules/intake/participants/loaders.js#Participant
        Ranking: ../modules/intake/rankings/read-ranking.js#Ranking
        Candidate: ../modules/intake/participants/loaders.js#Participant
        PairRule: ./prisma/client.js#PairRule
        Unit: ../modules/intake/units/details.js#UnitView
        Group: ../modules/intake/groups/read-groups.js#StudentGroup
        MyGroup: ../modules/intake/groups/read-groups.js#StudentGroup
        HousingDetails: ../modules/intake/housing/read-details.js#HousingDetails
        AvoidList: ../modules/intake/pair-rules/avoid-list.js#AvoidList

        Run: ./prisma/client.js#Run
        PoolResult: ../modules/results/runs/loaders.js#PoolResult
        Room: ../modules/results/rooms/list-rooms.js#Room
        Match: ../modules/results/rooms/my-match.js#Match
        Roommate: ../modules/results/rooms/my-match.sql.js#Roommate
        SwapPreview: ../modules/workflows/changes/preview.js#SwapPreview
        RoomChange: ../modules/workflows/changes/list-changes.js#RoomChange
        Lottery: ../modules/results/lotteries/read-lottery.js#Lottery
        OddRing: ../modules/results/runs/read-runs.js#Group
        Core: ../modules/results/runs/read-runs.js#NamedCore
        FrozenList: ../modules/results/trails/read-lists.js#FrozenList

        ProposalEventConnection: ../modules/results/trails/read-trail.js#ProposalPage
        ReducedListConnection: ../modules/results/trails/read-trail.js#TablePage
        RotationConnection: ../modules/results/trails/read-trail.js#RotationPage
        ReducedList: ../modules/results/trails/read-trail.js#ReducedList
