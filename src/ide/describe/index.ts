/** What to tell the user about a definition: its signature, where it lives, and its documentation. */
export { type Callee, calleeOf } from "./callee";
export { containerPath, describeDefinition, describeItem, type DescribeOptions } from "./declaration";
export { type Docs, docsOf, keywordDocs } from "./docs";
export { type FnSignature, fnSignature } from "./fn-signature";
export { type DocFormat, renderDocs, renderedDocsOf } from "./render-docs";
export { variableTypeText } from "./variable-type";
export { boundsText, genericParamText, pathText, typeText } from "./written-types";
