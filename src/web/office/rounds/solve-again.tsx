import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { useMutation } from "../../api/use-mutation.js";
import { type Method, SolveRoundDocument } from "../../generated/office.js";
import { FormDialog } from "../../ui/dialog.js";
import { RadioGroup } from "../../ui/field.js";
import { toast } from "../../ui/toast.js";
import { DialogButton } from "../parts/action.js";
import { AutomaticWarning } from "./round-actions.js";
import { useRound } from "./round-context.js";
import { asOptions, type Choices } from "./wording.js";

const METHODS: Choices<Method> = {
  STABLE: {
    label: "Stable pairs",
    hint: "No two students would both rather be together, if that can be had. The last rooms can get the poorest fit.",
  },
  SCORE: {
    label: "By the score",
    hint: "Friends first, and then fit, in which the worst weigh most. Some pairs may rather be together.",
  },
};

function SolveAgainDialog({ onClose }: { onClose(): void }): ReactNode {
  const { id: roundId, href, hasInventory, unlisted, run } = useRound();
  const solve = useMutation(SolveRoundDocument);
  const [, navigate] = useLocation();
  const [method, setMethod] = useState<Method>("STABLE");
  const compared = run?.status === "DONE" && run.method !== method ? run : undefined;
  // Naming a method keeps the seed, so that two plans differ by nothing else.
  const sameLottery = method === "SCORE" || compared !== undefined;

  async function submit(): Promise<void> {
    if (!(await solve.run({ input: { roundId, method: sameLottery ? method : null } }))) return;
    onClose();
    if (compared) navigate(`${href}/runs/compare?a=${compared.id}`);
    toast("Matching has started");
  }

  return (
    <FormDialog
      title="Match everyone again?"
      action="Match again"
      mutation={solve}
      onClose={onClose}
      onSubmit={submit}
    >
      <p>
        This starts afresh from the present students, rules and settings, with{" "}
        {sameLottery ? "the same" : "a new"} lottery for {hasInventory ? "kinds and ties" : "ties"}. Swaps are
        not carried over. Earlier runs stay under Runs.
      </p>
      {(hasInventory || unlisted === "LAST") && (
        <RadioGroup
          label={hasInventory ? "How are doubles filled?" : "How are the rooms filled?"}
          options={asOptions(METHODS)}
          value={method}
          onChange={setMethod}
        />
      )}
      {compared && <p>You then see it beside run {compared.number}, to compare the two.</p>}
      {method === "STABLE" ? (
        <AutomaticWarning />
      ) : (
        <p>Students see nothing until you publish one of the plans.</p>
      )}
    </FormDialog>
  );
}

export function SolveAgain({ primary }: { primary?: boolean }): ReactNode {
  return (
    <DialogButton label="Match again" variant={primary ? "primary" : "secondary"}>
      {(close) => <SolveAgainDialog onClose={close} />}
    </DialogButton>
  );
}
