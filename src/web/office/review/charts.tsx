import type { ReactNode } from "react";
import type { RunReviewQuery } from "../../generated/office.js";
import { plural } from "../../ui/format.js";
import { Card } from "../../ui/page.js";
import { percent, Stats } from "../parts/stats.js";
import { describeFit } from "./sentences.js";
import { ordinal } from "./wording.js";

type Review = NonNullable<NonNullable<RunReviewQuery["run"]>["review"]>;

interface Bar {
  label: string;
  count: number;
  /** The bar in words, for a screen reader. */
  said: string;
  muted?: boolean;
}

function BarChart({ label, bars }: { label: string; bars: Bar[] }): ReactNode {
  const tallest = Math.max(1, ...bars.map(({ count }) => count));
  return (
    <ol className="chart plain-list" aria-label={label}>
      {bars.map((bar) => (
        <li key={bar.label}>
          <span className="visually-hidden">{bar.said}</span>
          <span className="chart-column" aria-hidden="true">
            {bar.count > 0 && bar.count.toLocaleString()}
            {bar.count > 0 && (
              <span
                className={bar.muted ? "chart-bar other" : "chart-bar"}
                style={{ height: `${(7.5 * bar.count) / tallest}rem` }}
              />
            )}
          </span>
          <span className="chart-label" aria-hidden="true">
            {bar.label}
          </span>
        </li>
      ))}
    </ol>
  );
}

function rankBars({ rankHistogram, namedSomeoneCount, anyNamedCount }: Review): Bar[] {
  const shown = Math.max(5, rankHistogram.findLastIndex((count) => count > 0) + 1);
  const bars = rankHistogram.slice(0, shown).map((count, at): Bar => {
    const later = at === rankHistogram.length - 1;
    return {
      label: later ? `${at + 1}+` : ordinal(at + 1),
      count,
      said: `${ordinal(at + 1)} choice${later ? " or later" : ""}: ${plural(count, "student")}`,
    };
  });
  const count = namedSomeoneCount - anyNamedCount;
  return [
    ...bars,
    { label: "Other", count, muted: true, said: `Nobody they named: ${plural(count, "student")}` },
  ];
}

/** The empty bars at the low end are left out, which gives the labels of the rest more room. */
function fitBars({ histogram, min }: NonNullable<Review["fit"]>): Bar[] {
  return histogram
    .map((count, at) => {
      const [from, to] = [at * 10, at === 9 ? 100 : at * 10 + 9];
      return { label: `${from}–${to}`, count, said: `Fit of ${from} to ${to}: ${plural(count, "room")}` };
    })
    .slice(Math.min(5, Math.floor(min / 10)));
}

export function Charts({
  review,
  hasInventory,
  blockingPairCount,
}: {
  review: Review;
  hasInventory: boolean;
  blockingPairCount: number;
}): ReactNode {
  const { namedSomeoneCount: named, fit } = review;
  const share = (label: string, count: number) => ({
    label,
    value: percent(count, named),
    note: `${count.toLocaleString()} of ${named.toLocaleString()} who named someone`,
  });
  return (
    <>
      <Stats
        items={[
          {
            label: "Rooms",
            value: review.roomCount,
            note: `for ${plural(review.participantCount - review.leftOverCount, "student")}`,
          },
          ...(named > 0
            ? [
                share(
                  hasInventory ? "With their first choice" : "Got their first choice",
                  review.firstChoiceCount,
                ),
                hasInventory
                  ? share("With someone they named", review.anyNamedCount)
                  : share("Got one of their top three", review.topThreeCount),
              ]
            : []),
          ...(review.wishedCount > 0
            ? [
                {
                  label: "Got their first kind",
                  value: percent(review.firstWishCount, review.wishedCount),
                  note: `${review.firstWishCount.toLocaleString()} of ${review.wishedCount.toLocaleString()} who ranked kinds`,
                },
              ]
            : []),
          {
            label: "Left over",
            value: review.leftOverCount,
            note: `without a ${hasInventory ? "bed" : "roommate"}`,
          },
          ...(!hasInventory || blockingPairCount > 0
            ? [{ label: "Blocking pairs", value: blockingPairCount, note: "would rather be together" }]
            : []),
        ]}
      />
      {(named > 0 || fit) && (
        <div className="grid">
          {named > 0 && (
            <Card
              title="Which choice students got"
              description={`For the ${plural(named, "student")} who named someone. ${hasInventory ? "Their best roommate counts. Other is nobody whom they named." : "Other is a roommate whom they did not name, or none."}`}
            >
              <BarChart label="Students by the choice they got" bars={rankBars(review)} />
            </Card>
          )}
          {fit && (
            <Card title="How well roommates fit" description={describeFit(fit, hasInventory)}>
              <BarChart label="Rooms by fit" bars={fitBars(fit)} />
            </Card>
          )}
        </div>
      )}
    </>
  );
}
