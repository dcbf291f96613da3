package io.github.atomicwrites.spring.autoconfigure;

import io.github.atomicwrites.spring.autoconfigure.Forms.Form;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.convert.ConverterNotFoundException;

/**
 * Reads the starter's properties through {@link Forms}. Converters would not do: they would change
 * how the application's own paths and durations are bound.
 */
final class FormsBindHandler extends AbstractBindHandler {
  private static final ConfigurationPropertyName DIRECTORIES =
      ConfigurationPropertyName.of(AtomicWritesProperties.PREFIX + ".directories");

  private boolean bindingOurs;

  FormsBindHandler(BindHandler parent) {
    super(parent);
  }

  @Override
  @SuppressWarnings("unchecked") // The binder accepts a replacement of any type.
  public <T> @Nullable Bindable<T> onStart(
      ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
    if (context.getDepth() == 0) {
      bindingOurs = target.getType().toClass() == AtomicWritesProperties.class;
    }
    Bindable<T> asTyped = (Bindable<T>) Bindable.of(Object.class);
    return super.onStart(name, formOf(name) == null ? target : asTyped, context);
  }

  @Override
  public @Nullable Object onSuccess(
      ConfigurationPropertyName name, Bindable<?> target, BindContext context, Object result) {
    Object value = super.onSuccess(name, target, context, result);
    Form form = formOf(name);
    if (form == null || value == null) {
      return value;
    }
    if (value.toString().isBlank()) {
      return form.readsEmpty() ? form.reader().apply("") : null;
    }
    try {
      return form.reader().apply(value);
    } catch (IllegalArgumentException e) {
      ConfigurationProperty property = context.getConfigurationProperty();
      String origin =
          property == null || property.getOrigin() == null ? "" : " (" + property.getOrigin() + ")";
      throw new InvalidSettingException(
          name.toString(),
          "'%s'%s is refused: %s".formatted(value, origin, e.getMessage()),
          form.allowed());
    }
  }

  @Override
  public @Nullable Object onFailure(
      ConfigurationPropertyName name, Bindable<?> target, BindContext context, Exception error)
      throws Exception {
    if (bindingOurs
        && DIRECTORIES.isParentOf(name)
        && error instanceof ConverterNotFoundException) {
      throw InvalidSettingException.missingPath(name.toString());
    }
    return super.onFailure(name, target, context, error);
  }

  private @Nullable Form formOf(ConfigurationPropertyName name) {
    // A directory may well be called "backups".
    return bindingOurs && !DIRECTORIES.isParentOf(name)
        ? Forms.of(name.getLastElement(ConfigurationPropertyName.Form.DASHED))
        : null;
  }
}
