import fc from "fast-check";
import { expect, it } from "vitest";
import { Batches } from "../../properties/campaign/batches.js";
import { indexAt, shareOf } from "../../properties/campaign/checking/planned-cases.js";

it("gives every case once and in order, however batches are cut short and overtake each other", async () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 });
  const property = fc.asyncProperty(
    fc.scheduler(),
    fc.integer({ min: 1, max: 4 }),
    fc.nat(300),
    lengths,
    async (scheduler, concurrency, total, cuts) => {
      const run = scheduler.scheduleFunction(async ({ from, to }) => ({
        from,
        failure: cuts[from % cuts.length] < 15,
        to: Math.min(to, from + cuts[from % cuts.length]),
      }));
      const batches = new Batches({ concurrency, batchMilliseconds: 1, run }, { from: 0, to: total, onArrival() {} });
      const drain = async () => {
        let position = 0;
        for (let batch = await batches.next(); batch; batch = await batches.next()) {
          expect(batch.from).toBe(position);
          position = batch.to;
          await scheduler.schedule(Promise.resolve());
        }
        return position;
      };
      expect(await scheduler.waitFor(drain())).toBe(total);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

it("deals every case to exactly one shard", () => {
  const property = fc.property(fc.nat(60), fc.integer({ min: 1, max: 9 }), (total, of) => {
    const shards = Array.from({ length: of }, (_, k) => ({ number: k + 1, of }));
    const indices = shards.flatMap((shard) =>
      Array.from({ length: shareOf(total, shard) }, (_, at) => indexAt(at, shard)),
    );
    expect(indices.sort((a, b) => a - b)).toEqual([...Array(total).keys()]);
  });
  fc.assert(property, { seed: 1 });
});
