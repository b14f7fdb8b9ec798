import { unsupported } from '../../../errors.ts';
import { badOption, type Options } from '../../../sources/options.ts';

/** How elements and attributes stand for the fields of a struct. */
export interface XmlDialect {
  /** Starts the name of a field that is an attribute. */
  attributePrefix: string;
  /** The name of the field for an element's own text. */
  valueTag: string;
  nullValue: string | undefined;
  trims: boolean;
  keepsAttributes: boolean;
  keepsPrefixes: boolean;
}

export function xmlDialectOf(options: Options): XmlDialect {
  if (options.text('rowValidationXSDPath') !== undefined) {
    throw unsupported('The option rowValidationXSDPath');
  }
  const attributePrefix = options.text('attributePrefix') ?? '_';
  const valueTag = options.text('valueTag') ?? '_VALUE';
  if (valueTag === '' || valueTag === attributePrefix) {
    throw badOption('valueTag', valueTag, 'a name other than attributePrefix');
  }
  return {
    attributePrefix,
    valueTag,
    nullValue: options.text('nullValue'),
    trims: options.flag('ignoreSurroundingSpaces', true),
    keepsAttributes: !options.flag('excludeAttribute', false),
    keepsPrefixes: !options.flag('ignoreNamespace', false),
  };
}
