// Compiled against the installed declarations, and a stand-in for React's.
import "magnetic-hmc/element";

export const figure = (
  <magnetic-hmc className="wide" field={0.3} compare onchange={(event) => event.target.field} />
);

// @ts-expect-error: a seed is a number.
export const wrongType = <magnetic-hmc seed={[1]} />;

// @ts-expect-error: the attribute is field.
export const wrongName = <magnetic-hmc feild={1} />;

// @ts-expect-error: the view is "proposals".
export const wrongWord = <magnetic-hmc view="propsals" />;

const element = document.createElement("magnetic-hmc");
element.lower = [null, 0];
element.sliders = { s: [0.1, 2] };
element.value = { ...element.value, constants: { s: 1 } };
export const view = <magnetic-hmc src="a.csv" oninput={(event) => event.target.value.data} />;
// @ts-expect-error: likewise for a property.
element.view = "propsals";
// @ts-expect-error: the target is "banana".
element.target = "bananna";

element.algorithm = { name: "still", transition: ({ position }) => ({ position }) };
export const own = <magnetic-hmc algorithm={{ name: "still", transition: (state) => state }} />;
// @ts-expect-error: a sampler of one's own has a transition.
element.algorithm = { name: "still" };

const [{ tally, energies }] = element.snapshot();
export const numbers: (number | undefined)[] = [tally?.ess, energies?.[0]];
