package io.subglm.io.file;

import java.util.regex.Pattern;

/** Passwords and tokens that someone has written into a URI. */
public final class Secrets {
  /** What follows the user in scheme://user:password@host, unless it is a host's port. */
  private static final Pattern PASSWORD =
      Pattern.compile("(://[^/:@\\[\\s]*:)(?!\\d*(?:[/,;\\s]|$))\\S*@");

  /** The parameters of WebHDFS's tokens, and of the signed URLs of Azure, Amazon and Google. */
  private static final Pattern PARAMETER =
      Pattern.compile(
          "(?i)(://\\S*?[?&](?:delegation|sig|[\\w-]*(?:token|signature|credential|secret|password))=)\\S+");

  private Secrets() {}

  public static boolean areIn(String text) {
    return PASSWORD.matcher(text).find() || PARAMETER.matcher(text).find();
  }

  public static String masked(String text) {
    return PARAMETER.matcher(PASSWORD.matcher(text).replaceAll("$1***@")).replaceAll("$1***");
  }
}
