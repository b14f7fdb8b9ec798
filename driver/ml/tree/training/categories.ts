/** What the metadata of the features and of the label say about their categories. */
import { KindlingError } from '../../../../common/errors.ts';
import { attributeOf, attributesOf, categoryCountOf, type Input } from '../../stages/index.ts';
import { countClasses } from '../../training/classes.ts';
import type { Survey } from '../../training/survey.ts';

/** More than this, without metadata to vouch for them, are taken for amounts or ids. */
const MOST_INFERRED_CLASSES = 100;

/** The number of categories of each feature that has two or more. */
export function aritiesOf(
  { name, metadata }: Input<unknown>,
  maxBins: number,
): Map<number, number> {
  const arities = new Map<number, number>();
  attributesOf(metadata)?.forEach((attribute, feature) => {
    if (attribute.type === 'numeric') return;
    const count = categoryCountOf(attribute);
    const subject = `Feature ${feature}${attribute.name ? ` (${attribute.name})` : ''} of the column '${name}'`;
    if (count === undefined) {
      throw new KindlingError(
        `${subject} is categorical, but its metadata does not say with how many values. Index it with StringIndexer.`,
      );
    }
    if (count > maxBins) {
      throw new KindlingError(
        `${subject} has ${count} categories, but maxBins is ${maxBins}. Raise maxBins to ${count}, or leave the feature out.`,
      );
    }
    if (count > 1) arities.set(feature, count);
  });
  return arities;
}

/** Categories are known by their positions, which mean nothing in vectors of another size. */
export function checkDeclaredSize({ name, metadata }: Input<unknown>, numFeatures: number): void {
  const declared = attributesOf(metadata)?.length ?? numFeatures;
  if (declared === numFeatures) return;
  throw new KindlingError(
    `The metadata of the column '${name}' describes ${declared} features, but its vectors have ${numFeatures}. Assemble them again, or drop the metadata.`,
  );
}

export function numClassesIn(facts: Survey, label: Input<number>): number {
  const count = countClasses(facts, label);
  if (count <= MOST_INFERRED_CLASSES || categoryCountOf(attributeOf(label.metadata))) return count;
  throw new KindlingError(
    `The column '${label.name}' has the label ${count - 1}, but at most ${MOST_INFERRED_CLASSES} classes are inferred from values. Index it with StringIndexer, or use a regressor.`,
  );
}

export function checkTwoClasses({ classWeights: { length } }: Survey, labelCol: string): void {
  if (length <= 2) return;
  throw new KindlingError(
    `GBTClassifier takes the labels 0 and 1, but the column '${labelCol}' has ${length - 1}. For more classes, use RandomForestClassifier.`,
  );
}
