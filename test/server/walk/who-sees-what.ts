// Whatever is not named here must be refused. Before adding a line, check it against docs/security.md.

export const OPEN_TO_ALL = ["signInOptions", "signIn", "signInWithCode", "requestSignIn", "renewSignInLink"];

export const STUDENT_ONLY = [
  ...[
    "candidates",
    "suggestions",
    "myRanking",
    "myAnswers",
    "myAvoided",
    "myAvoidList",
    "myMatch",
    "myMatchUpdated",
    "myWithdrawals",
  ],
  ...["submitRanking", "submitAnswers", "setAvoided"],
  ...["myHousing", "submitWishes", "groupInvitation", "startGroup", "joinGroup", "leaveGroup"],
];

/** `setHidden` and `exportPerson` are missing because the walk names someone else in them. */
export const STUDENT_ROOTS = [
  ...OPEN_TO_ALL,
  ...STUDENT_ONLY,
  ...["signOut", "viewer", "round", "rounds", "roundUpdated", "defaultQuestions", "solve"],
];

export const ADMIN_QUERIES = ["importPreview", "inventoryPreview"];

export const AUDITOR_MUTATIONS = [
  ...OPEN_TO_ALL.slice(1),
  "signOut",
  "exportRooms",
  "exportBuildingLists",
  "exportAuditBundle",
];

export const STUDENT_FIELDS = Object.entries({
  Answer: "accepts choices dealBreaker importance key shown",
  AnswerSheet: "answers id submittedAt version",
  AvoidList: "id people version",
  Candidate: "id name shownAnswers",
  CandidateConnection: "nodes pageInfo totalCount",
  GroupInvitation: "from memberCount",
  GroupMate: "id name",
  Kind: "buildings name sizes",
  MyGroup: "code members wishes",
  MyHousing: "group kinds largestGroup needs wishes",
  Match: "id roommates unit",
  MatchUnit: "bed beds building kind name",
  PageInfo: "endCursor hasNextPage",
  Question: "key kind options text weight",
  Questionnaire: "id questions revision version",
  Ranking: "id submittedAt tiers version",
  Roommate: "email id name shownAnswers",
  Round: "closesAt createdAt hasInventory id name objective publishing questionnaire status unlisted",
  RoundConnection: "nodes pageInfo totalCount",
  ShownAnswer: "chosen question",
  SignInOptions: "email ssoUrl tenantName",
  Solution:
    "core cores count explanation fallback matching matchings oddRings outcome partition proof stablePairs trace truncated warnings",
  SolutionMatching: "cost pairs provenOptimal regret unmatched",
  Suggestion: "candidate comparedCount score",
  Tenant: "contactEmail handle id name retentionDays signInOptions timeZone",
  Viewer: "email expiresAt hidden id name role roles tenant",
}).flatMap(([type, fields]) => fields.split(" ").map((field) => `${type}.${field}`));

/** The types of which an auditor's walk may miss a field. It must be answered every field of every other. */
export const BEYOND_AN_AUDITOR = [
  // For students, and reached by their walk.
  "GroupInvitation GroupMate Kind MatchUnit MyGroup MyHousing",
  "AvoidList CandidateConnection Match Roommate Suggestion",
  // For students who were withdrawn.
  "Withdrawal",
  // For admins, or the answers of mutations.
  "ImportChanges ImportColumn ImportPreview ImportProblem ImportSheet ImportUpload ImportValue ImportedPerson SignInLink UserError",
  "ImportedUnit InventoryImport ErrorValue ImportPersonChange PersonDetails ImportReading ImportPossibleAnswer ImportOffer ImportOverwrite",
  // Only below fields that are refused to all but staff, in lists that the walk finds empty.
  "BrokenGroup Core LostKind MergeOffer PartedPair PassedKind Mail MailCount OddRing OverriddenDealBreaker RoomChange",
  // Made of the caller's own input.
  "LargestStableMatching SolutionCore SolutionEvent SolutionFailure SolutionFallback SolutionList SolutionRotation SolutionTrace",
].flatMap((names) => names.split(" "));
