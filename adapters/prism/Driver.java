import com.google.gson.Gson;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import parser.Values;
import parser.ast.PropertiesFile;
import prism.*;

/** Keeps one PRISM running. Each line of JSON holds a model and its properties, and gets their values or an error. */
public class Driver {
  static class Request {
    String engine, model;
    List<String> properties;
  }

  static final Map<String, Integer> ENGINES =
      Map.of("explicit", Prism.EXPLICIT, "sparse", Prism.SPARSE, "hybrid", Prism.HYBRID, "mtbdd", Prism.MTBDD);

  public static void main(String[] arguments) throws Exception {
    PrintStream replies = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    System.setOut(System.err);
    Prism prism = new Prism(new PrismDevNullLog());
    prism.initialise();
    Gson json = new Gson();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = requests.readLine()) != null; ) {
      replies.println(json.toJson(reply(prism, json.fromJson(line, Request.class))));
    }
  }

  static Map<String, Object> reply(Prism prism, Request request) {
    if (request.model == null) return Map.of("version", Prism.getVersion());
    try {
      boolean isExact = request.engine.equals("exact");
      prism.setEngine(ENGINES.getOrDefault(request.engine, Prism.EXPLICIT));
      prism.getSettings().set(PrismSettings.PRISM_EXACT_ENABLED, isExact);
      prism.setDoProbChecks(isExact || request.engine.equals("explicit"));
      prism.loadPRISMModel(prism.parseModelString(request.model));
      PropertiesFile file = prism.parsePropertiesString(String.join(";\n", request.properties));
      // As PRISM's own command does. This also decides whether expressions are evaluated exactly.
      prism.setPRISMModelConstants(new Values(), isExact);
      file.setSomeUndefinedConstants(new Values(), isExact);
      List<String> values = new ArrayList<>();
      for (int i = 0; i < file.getNumProperties(); i++) {
        Object value = prism.modelCheck(file, file.getPropertyObject(i)).getResult();
        if (value instanceof Exception) throw (Exception) value;
        values.add(value.toString());
      }
      return Map.of("values", values);
    } catch (Exception | StackOverflowError | AssertionError error) {
      boolean isStatedLimit = error instanceof PrismNotSupportedException;
      String message = error.getClass().getSimpleName() + ": " + error.getMessage();
      return Map.of("error", message, "place", placeOf(error), "isStatedLimit", isStatedLimit);
    }
  }

  /** The innermost method outside Java's own library. */
  static String placeOf(Throwable error) {
    for (StackTraceElement frame : error.getStackTrace()) {
      if (frame.getModuleName() == null) return frame.getClassName() + "." + frame.getMethodName();
    }
    return "";
  }
}
