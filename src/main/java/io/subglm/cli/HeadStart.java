package io.subglm.cli;

import java.io.Writer;
import java.security.GeneralSecurityException;
import javax.crypto.KeyGenerator;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;

/**
 * Sets up, on an idle core, the parts of the JDK that a job's submission needs and that are slow at
 * their first use. It touches nothing of Hadoop, whose static state must wait for the options.
 */
final class HeadStart {
  private HeadStart() {}

  static void begin() {
    Thread thread = new Thread(HeadStart::run, "subglm head start");
    thread.setDaemon(true);
    thread.start();
  }

  private static void run() {
    try {
      // The names of scratch folders, and the key of a job's shuffle.
      KeyGenerator.getInstance("HmacSHA1").generateKey();
      // A job's configuration is written as XML.
      TransformerFactory.newInstance()
          .newTransformer()
          .transform(
              new DOMSource(
                  DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument()),
              new StreamResult(Writer.nullWriter()));
    } catch (GeneralSecurityException | ParserConfigurationException | TransformerException e) {
      // The submission meets the same fault, and reports it.
    }
  }
}
