package dev.headcount.internal.system;

import com.google.gson.JsonDeserializationContext;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonSerializationContext;
import com.google.gson.JsonSerializer;
import java.lang.reflect.Type;

/** Writes a value of a sealed interface as JSON under the simple name of its record. */
public final class ByRecordName<T> implements JsonSerializer<T>, JsonDeserializer<T> {
  private final Class<T> sealed;

  public ByRecordName(Class<T> sealed) {
    this.sealed = sealed;
  }

  @Override
  public JsonElement serialize(T value, Type declared, JsonSerializationContext context) {
    JsonObject json = new JsonObject();
    json.add(value.getClass().getSimpleName(), context.serialize(value, value.getClass()));
    return json;
  }

  @Override
  public T deserialize(JsonElement json, Type declared, JsonDeserializationContext context) {
    for (Class<?> kind : sealed.getPermittedSubclasses()) {
      if (json.getAsJsonObject().has(kind.getSimpleName())) {
        return sealed.cast(
            context.deserialize(json.getAsJsonObject().get(kind.getSimpleName()), kind));
      }
    }
    throw new JsonParseException("it holds no " + sealed.getSimpleName() + " of a known kind");
  }
}
