import type { ReactElement } from "react";
import Forbidden from "./(console)/forbidden";

/** For someone who gets no further than the frame, such as a user who holds a role that does not exist. */
export default function NotLetIn(): ReactElement {
  return (
    <main>
      <Forbidden />
    </main>
  );
}
