package io.subglm.job;

import io.subglm.estimate.Block;
import io.subglm.estimate.Round;
import io.subglm.estimate.ScanSums;
import io.subglm.estimate.Subsampler;
import io.subglm.io.Table;
import io.subglm.sampling.SampleBatch;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;

/** Job 2. Mappers draw rows and sum over all of them; each reducer fits one block. */
final class SubsampleJob {
  private SubsampleJob() {}

  /** Leaves one parcel for each block in {@code output}. */
  static void run(JobRunner runner, Table table, Path roundFolder, Path output) throws IOException {
    Round round = runner.work.read(roundFolder, SideFile.ROUND);
    Path folder = drawnBy(round, roundFolder, output);
    if (round.needsExactCap()) {
      CapJob.run(runner, table, round, roundFolder, folder);
    }
    Step step =
        new Step("subsample " + round.number, output, BlockReducer.class, round.blocks)
            .with(SideFile.ROUND, folder)
            .writingParcels();
    runner.scan(step, table, round.problem.design.frame().columns(), SubsampleMapper.class);
  }

  /** The stage whose ROUND the mappers draw by. */
  static Path drawnBy(Round round, Path roundFolder, Path output) {
    return round.needsExactCap() ? output.suffix("-cap") : roundFolder;
  }

  /** Sends each drawn row to its block, and the split's sums to all blocks. */
  public static final class SubsampleMapper extends ScanMapper {
    @Override
    Serializable scan(Context context, Parcels parcels) throws IOException, InterruptedException {
      Subsampler subsampler =
          new Subsampler(
              SideFile.ROUND.load(context.getConfiguration()),
              (block, rows) -> {
                try {
                  parcels.send(block, rows);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                } catch (InterruptedException e) {
                  Thread.currentThread().interrupt();
                  throw new UncheckedIOException(
                      new InterruptedIOException("the task was stopped"));
                }
              });
      feed(context, subsampler::accept);
      ScanSums sums = subsampler.finish();
      count(context, sums.tally().read(), sums.tally().used());
      Rows.SAMPLED.add(context, sums.kept());
      return sums;
    }
  }

  /** Solves one block's equation. */
  public static final class BlockReducer extends ParcelReducer<LongWritable, BytesWritable> {
    @Override
    void gather(Context context) throws IOException, InterruptedException {
      Block block = new Block(SideFile.ROUND.load(context.getConfiguration()));
      unpack(
          context,
          parcel -> {
            if (parcel instanceof ScanSums) {
              block.accept((ScanSums) parcel);
            } else {
              block.accept((SampleBatch) parcel);
            }
          });
      context.write(
          Parcels.keyOf(0, context.getTaskAttemptID().getTaskID().getId()),
          new BytesWritable(Stored.toBytes(block.fit())));
    }
  }
}
