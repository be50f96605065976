package io.subglm.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.oozie.client.CoordinatorAction;
import org.apache.oozie.client.OozieClient;
import org.apache.oozie.client.WorkflowAction;
import org.apache.oozie.client.WorkflowJob;
import org.apache.oozie.local.LocalOozie;

/**
 * Runs Oozie's engine, which needs a JVM of its own. It takes files of job properties, runs each
 * job to its end, and writes what the workflow did to a file beside each.
 */
public final class OozieServer {
  /**
   * For a coordinator: what happens before each of its actions. Semicolons part the actions, spaces
   * the moves, and ">" a move's two paths. Each action's outcome has its number in its name.
   */
  static final String MOVES = "test.moves";

  private OozieServer() {}

  public static void main(String[] files) {
    try {
      LocalOozie.start();
      for (String file : files) {
        Properties job = new Properties();
        try (InputStream in = Files.newInputStream(Path.of(file))) {
          job.load(in);
        }
        if (job.containsKey(MOVES)) {
          runEachAction(job, file);
        } else {
          boolean alone = job.containsKey(OozieClient.APP_PATH);
          await(
              alone
                  ? LocalOozie.getClient().run(job)
                  : workflowOf(LocalOozie.getCoordClient().run(job), 0),
              file);
        }
      }
    } catch (Exception | LinkageError | AssertionError e) {
      e.printStackTrace();
      System.exit(1);
    }
    System.exit(0);
  }

  private static void runEachAction(Properties job, String file) throws Exception {
    String coordinator = LocalOozie.getCoordClient().run(job);
    String[] actions = job.getProperty(MOVES).split(";");
    for (int action = 0; action < actions.length; action++) {
      for (String move : actions[action].split(" ")) {
        org.apache.hadoop.fs.Path from = new org.apache.hadoop.fs.Path(move.split(">")[0]);
        if (!from.getFileSystem(new Configuration())
            .rename(from, new org.apache.hadoop.fs.Path(move.split(">")[1]))) {
          throw new IOException("could not move " + move);
        }
      }
      await(workflowOf(coordinator, action), file + "." + (action + 1));
    }
  }

  private static void await(String id, String name) throws Exception {
    OozieClient client = LocalOozie.getClient();
    Jvm.await("the workflow's end", () -> client.getJobInfo(id).getEndTime() != null);
    try (OutputStream out = Files.newOutputStream(Path.of(name + ".outcome"))) {
      outcomeOf(client.getJobInfo(id)).store(out, null);
    }
  }

  private static String workflowOf(String coordinator, int action) throws Exception {
    OozieClient client = LocalOozie.getCoordClient();
    Jvm.await(
        "the coordinator's action",
        () -> {
          List<CoordinatorAction> actions = client.getCoordJobInfo(coordinator).getActions();
          if (actions.size() > action
              && actions.get(action).getStatus() == CoordinatorAction.Status.FAILED) {
            throw new IOException(actions.get(action).getErrorMessage());
          }
          return actions.size() > action && actions.get(action).getExternalId() != null;
        });
    return client.getCoordJobInfo(coordinator).getActions().get(action).getExternalId();
  }

  private static Properties outcomeOf(WorkflowJob workflow) {
    Properties outcome = new Properties();
    outcome.setProperty("status", workflow.getStatus().name());
    outcome.setProperty("conf", workflow.getConf());
    outcome.setProperty(
        "nodes",
        workflow.getActions().stream()
            .map(WorkflowAction::getName)
            .sorted()
            .collect(Collectors.joining(" ")));
    for (WorkflowAction action : workflow.getActions()) {
      outcome.setProperty(action.getName() + ".message", String.valueOf(action.getErrorMessage()));
      outcome.setProperty(action.getName() + ".data", String.valueOf(action.getData()));
    }
    return outcome;
  }
}
