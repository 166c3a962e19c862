// Compiled against the installed declarations, and a stand-in for React's.
import "magnetic-hmc/element";

export const figure = (
  <magnetic-hmc className="wide" field={0.3} compare onchange={(event) => event.target.field} />
);

// @ts-expect-error: a seed is a number.
export const wrongType = <magnetic-hmc seed={[1]} />;

// @ts-expect-error: the attribute is field.
export const wrongName = <magnetic-hmc feild={1} />;
