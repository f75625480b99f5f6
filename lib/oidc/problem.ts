/** Why a login is refused. `cause` keeps Teleport's words where it has any, so that its logs can be searched for them. */
export interface Problem {
  cause: string;
  fix: string;
}
