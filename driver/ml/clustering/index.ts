export { KMeans, KMeansModel, type KMeansSummary } from './k-means.ts';
